define stream C (k string, v int, t long);
from every e1=C[v > 3] -> e2=C within 20 milliseconds select e1.t as e1t, e2.t as e2t insert into Out;
