define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from every e1=B, e2=A within 35 milliseconds select e1.t as e1t, e2.t as e2t insert into Out;
