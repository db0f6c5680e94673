define stream A (k string, v int, t long);
from A#window.delay(20 milliseconds) select count() as n, sum(v) as s, max(v) as m  insert  into Out;
