define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every (e1=A or e2=B[v > 3]) -> e3=A[v > 3] and e4=C[v > 3] -> e5=A  select e2.t as e2t, e1.t as e1t, e4.t as e4t, e3.t as e3t, e5.t as e5t insert into Out;
