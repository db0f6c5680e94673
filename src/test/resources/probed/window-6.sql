define stream A (k string, v int, t long);
from A[v > 2]#window.timeBatch(35 milliseconds,0) select k, v, t  insert expired events into Out;
