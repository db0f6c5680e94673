-- Never change these files: checkpoints.base64 is what format 1 stored halfway through input.jsonl.
CREATE STREAM A (k string, v int, x double, t long);
CREATE STREAM B (k string, v int, x double, t long);
CREATE TRIGGER Tick WITH (interval=70 milliseconds);
CREATE WINDOW W (k string, v int, x double, t long) SLIDING_LENGTH(5);

INSERT INTO W FROM A;
INSERT INTO Named SELECT sum(v) AS s FROM W;
INSERT INTO Ticks SELECT count() AS n FROM Tick;
INSERT INTO Aggregates
SELECT k, count() AS n, sum(v) AS s, sum(x) AS sx, avg(x) AS a, stdDev(x) AS d, min(v) AS lo, max(x) AS hi,
       minForever(v) AS least, distinctCount(v) AS kinds, and(v > 1) AS every1, or(v > 8) AS any8
FROM A WINDOW SLIDING_TIME(90) GROUP BY k;
INSERT ALL EVENTS INTO Lengths SELECT v FROM A WINDOW TUMBLING_LENGTH(4);
INSERT INTO Times SELECT count() AS n, windowStart() AS since FROM A WINDOW TUMBLING_TIME(70);
INSERT INTO External SELECT count() AS n FROM A WINDOW SLIDING_EXTERNAL_TIME(t, 60);
INSERT INTO ExternalBatches SELECT count() AS n FROM A WINDOW TUMBLING_EXTERNAL_TIME(t, 70);
INSERT INTO Conditions SELECT count() AS n FROM A WINDOW SLIDING_EXPRESSION('sum(v) < 20');
INSERT INTO ConditionBatches SELECT count() AS n FROM A WINDOW TUMBLING_EXPRESSION('sum(v) < 20');
INSERT EXPIRED EVENTS INTO Sessions SELECT k, v FROM A WINDOW SESSION(40, k, 10);
INSERT EXPIRED EVENTS INTO Sorted SELECT v FROM A WINDOW SORT(3, v);
INSERT INTO Delayed SELECT v FROM A WINDOW DELAY(50);
INSERT INTO Cron SELECT count() AS n FROM A WINDOW CRON('* * * * * ?');
INSERT INTO Latest SELECT sum(v) AS s FROM A WINDOW UNIQUE:SLIDING_TIME(k, 50);
INSERT INTO LatestBatches SELECT sum(v) AS s FROM A WINDOW UNIQUE:TUMBLING_TIME(k, 70);
INSERT INTO Joined SELECT a.v, b.v AS w FROM A WINDOW SLIDING_LENGTH(3) AS a JOIN B WINDOW SLIDING_TIME(60) AS b ON a.k == b.k;
INSERT INTO Matches SELECT a.v, b[last].v AS w FROM every a=A -> b=B[k == a.k]<2> -> not B[v > 8] for 20 milliseconds within 300 milliseconds;
INSERT INTO Runs SELECT a.v, b.v AS w FROM every a=A, b=A[v > a.v];
INSERT INTO Rated SELECT k, v FROM A GROUP BY k OUTPUT LAST EVERY 70 milliseconds;
INSERT INTO Snapshots SELECT k, sum(v) AS s FROM A WINDOW SLIDING_LENGTH(4) GROUP BY k OUTPUT SNAPSHOT EVERY 70 milliseconds;
INSERT INTO Fresh SELECT v FROM A#unique:deduplicate(v, 100);
INSERT INTO Reordered SELECT v FROM A#reorder:kslack(t);
INSERT INTO Clustered FROM A#streamingml:kMeansMiniBatch(2, 0.2, 10, 4, x, v);
INSERT INTO Remembered SELECT memcache:get(k) AS before, memcache:put(k, convert(v, 'string')) AS stored FROM A;

@purge(idle.period='1 sec', interval='1 sec')
PARTITION WITH (k OF A) BEGIN
    INSERT INTO Partitioned SELECT k, sum(v) AS s FROM A WINDOW SLIDING_LENGTH(3);
END;
