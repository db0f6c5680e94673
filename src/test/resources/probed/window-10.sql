define stream A (k string, v int, t long);
from A#window.expressionBatch('sum(v) < 15') select count() as n, sum(v) as s, max(v) as m  insert  into Out;
