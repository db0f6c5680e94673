define stream A (k string, v int, t long);
from every e1=A, e2=A[v > e1.v]  select e1.t as e1t, e2.t as e2t insert into Out;
