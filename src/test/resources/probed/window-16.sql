define stream A (k string, v int, t long);
from A[v > 2]#window.externalTimeBatch(t,60 milliseconds) select k, v, t  insert all events into Out;
