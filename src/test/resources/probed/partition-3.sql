define stream A (k string, v int, t long);
partition with (k of A) begin from A#window.session(35 milliseconds,k) select k, v, t  insert  into Out; end;
