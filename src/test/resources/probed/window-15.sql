define stream A (k string, v int, t long);
from A[v > 2]#window.expressionBatch('sum(v) < 15') select k, count() as n, sum(v) as s, max(v) as m group by k  insert  into Out;
