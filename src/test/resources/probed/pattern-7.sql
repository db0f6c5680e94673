define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every e1=A -> e2=B[v > e1.v] -> e3=C[v > e1.v] -> e4=C  select e1.t as e1t, e2.t as e2t, e3.t as e3t, e4.t as e4t insert into Out;
