define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from A#window.timeBatch(35 milliseconds) as a   join B#window.externalTime(t,20 milliseconds) as b  on a.k == b.k and a.v > b.v select count() as n, sum(b.v) as s insert expired events into Out;
