define stream A (k string, v int, t long);
define stream C (k string, v int, t long);
from every e1=C[v > 3], e2=A[v > 3]  select e1.t as e1t, e2.t as e2t insert into Out;
