define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from A#window.length(1) as a   join B#window.time(35 milliseconds) as b   select a.t, b.t as u insert expired events into Out;
