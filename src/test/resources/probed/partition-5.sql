define stream A (k string, v int, t long);
partition with (k of A) begin from A#window.expression('count() <= 3') select k, v, t  insert  into Out; end;
