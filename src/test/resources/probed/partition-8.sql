define stream A (k string, v int, t long);
partition with (v < 5 as 'lo' or v > 2 as 'hi' of A) begin from A#window.session(35 milliseconds) select k, count() as n, sum(v) as s, max(v) as m group by k  insert  into Out; end;
