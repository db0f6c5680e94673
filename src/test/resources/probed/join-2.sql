define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from A#window.time(35 milliseconds) as a unidirectional  join B#window.lengthBatch(1) as b   select a.t, b.t as u insert all events into Out;
