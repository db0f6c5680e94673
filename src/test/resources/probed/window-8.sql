define stream A (k string, v int, t long);
from A#window.externalTimeBatch(t,35 milliseconds,0,35 milliseconds) select k, count() as n, sum(v) as s, max(v) as m group by k  insert  into Out;
