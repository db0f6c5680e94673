define stream A (k string, v int, t long);
from A#window.timeBatch(35 milliseconds,true) select k, count() as n, sum(v) as s, max(v) as m group by k output last every 3 events insert all events into Out;
