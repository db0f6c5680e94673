define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every (e1=B[v > 3] -> e2=B[k == e1.k] or e3=C) -> e4=B[v > 3]  select e1.t as e1t, e3.t as e3t, e2.t as e2t, e4.t as e4t insert into Out;
