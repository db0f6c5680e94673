define stream A (k string, v int, t long);
from A#window.timeBatch(20 milliseconds) select k, count() as n, sum(v) as s, max(v) as m group by k  insert  into Out;
