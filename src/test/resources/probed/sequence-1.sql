define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from every e1=A[v > 3], e2=A or e3=B  select e1.t as e1t, e3.t as e3t, e2.t as e2t insert into Out;
