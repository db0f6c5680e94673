define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every e1=C<2:> -> e2=C -> e3=B -> e4=C[k == e3.k]  select e1[0].t as e1t, e1[last].t as e1l, e2.t as e2t, e3.t as e3t, e4.t as e4t insert into Out;
