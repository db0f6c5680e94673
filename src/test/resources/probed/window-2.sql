define stream A (k string, v int, t long);
from A[v > 2]#window.lengthBatch(3,true) select k, v, t  insert  into Out;
