define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every (e1=C[v > 3] -> e2=C and e3=B) within 35 milliseconds select e1.t as e1t, e3.t as e3t, e2.t as e2t insert into Out;
