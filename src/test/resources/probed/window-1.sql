define stream A (k string, v int, t long);
from A[v > 2]#window.sort(3,v,"desc") select k, v, t  insert  into Out;
