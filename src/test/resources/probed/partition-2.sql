define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
partition with (v < 5 as 'lo' or v > 2 as 'hi' of A) begin from every a=A -> b=B[v > a.v] select a.t, b.t as u insert into Out; end;
