define stream A (k string, v int, t long);
from A#window.expression('sum(v) < 15') select k, v, t  insert  into Out;
