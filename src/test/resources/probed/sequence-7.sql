define stream B (k string, v int, t long);
from every e1=B[v > 3], e2=B[v > 3] within 20 milliseconds select e1.t as e1t, e2.t as e2t insert into Out;
