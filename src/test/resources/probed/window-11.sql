define stream A (k string, v int, t long);
define window W(k string, v int, t long) sort(3,v,"asc") ; from A insert into W; from W select k, v, t insert expired events into Out;
