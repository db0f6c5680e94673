define stream A (k string, v int, t long);
from A#window.expressionBatch('count() <= 3') select k, count() as n, sum(v) as s, max(v) as m group by k  insert expired events into Out;
