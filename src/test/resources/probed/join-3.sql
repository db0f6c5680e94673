define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from A#window.externalTimeBatch(t,60 milliseconds) as a  right outer join B#window.length(2) as b  on a.k == b.k and a.v > b.v select a.t, b.t as u insert  into Out;
