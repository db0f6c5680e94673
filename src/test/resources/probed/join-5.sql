define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from A as a unidirectional  join B#window.externalTime(t,35 milliseconds) as b  on a.k == b.k select a.t, b.t as u insert  into Out;
