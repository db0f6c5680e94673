define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every e1=C, e2=B[v > 3]*, e3=C within 60 milliseconds select e1.t as e1t, e2[0].t as e2t, e2[last].t as e2l, e3.t as e3t insert into Out;
