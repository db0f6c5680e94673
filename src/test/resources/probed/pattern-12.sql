define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from e1=A[v > 3]<2:> -> every e2=B  select e1[0].t as e1t, e1[last].t as e1l, e2.t as e2t insert into Out;
