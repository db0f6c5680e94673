define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
from A as a unidirectional full outer join B as b  on a.k == b.k and a.v > b.v select count() as n, sum(b.v) as s insert  into Out;
