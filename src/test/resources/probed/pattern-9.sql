define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from e1=C -> every e2=C -> e3=B  select e1.t as e1t, e2.t as e2t, e3.t as e3t insert into Out;
