define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every (e1=B and e2=C) -> e3=A -> not B[k == e3.k] for 60 milliseconds and e5=A[k == e3.k]  select e2.t as e2t, e1.t as e1t, e3.t as e3t, e5.t as e5t insert into Out;
