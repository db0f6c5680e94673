define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from A#window.length(2) as a unidirectional full outer join B as b  on a.k == b.k and a.v > b.v select a.t, b.t as u insert all events into Out;
