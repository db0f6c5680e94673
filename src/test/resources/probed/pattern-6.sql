define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every (e1=C or e2=C) -> e3=B and e4=B[v > 3] -> e5=C  select e2.t as e2t, e1.t as e1t, e4.t as e4t, e3.t as e3t, e5.t as e5t insert into Out;
