define stream B (k string, v int, t long);
define stream C (k string, v int, t long);
from every e1=C[v > 3] -> not B and e3=C[v > 3] within 35 milliseconds select e1.t as e1t, e3.t as e3t insert into Out;
