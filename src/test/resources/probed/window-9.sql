define stream A (k string, v int, t long);
from A#window.expression('count() <= 3') select k, v, t  insert expired events into Out;
