define stream A (k string, v int, t long);
from A[v > 2]#window.session(20 milliseconds) select count() as n, sum(v) as s, max(v) as m  insert expired events into Out;
