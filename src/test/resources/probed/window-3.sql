define stream A (k string, v int, t long);
from A[v > 2]#window.expressionBatch('count() <= 3') select count() as n, sum(v) as s, max(v) as m  insert expired events into Out;
