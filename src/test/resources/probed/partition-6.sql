define stream A (k string, v int, t long);
define stream B (k string, v int, t long);
partition with (k of A) begin from A#window.length(2) as a join B as b select a.t, b.t as u insert into Out; end;
