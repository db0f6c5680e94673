define stream A (k string, v int, t long);
from A[v > 2]#window.timeBatch(20 milliseconds,true) select count() as n, sum(v) as s, max(v) as m  insert  into Out;
