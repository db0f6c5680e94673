define stream B (k string, v int, t long);
from every (e1=B -> e2=B) -> e3=B within 35 milliseconds select e1.t as e1t, e2.t as e2t, e3.t as e3t insert into Out;
