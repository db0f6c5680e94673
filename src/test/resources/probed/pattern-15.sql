define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from every e1=A -> e2=B<2> -> e3=B  select e1.t as e1t, e2[0].t as e2t, e2[last].t as e2l, e3.t as e3t insert into Out;
