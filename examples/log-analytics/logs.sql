@App:name('log-analytics')
@App:description('Puts web logs back in order, and sums them up for every 10 seconds.')

-- The start of the 10 seconds that hold a time such as 2026-01-01T00:00:07Z.
CREATE FUNCTION bucketOf[javascript] return long {
    const time = Date.parse(data[0]);
    if (isNaN(time)) throw new Error('cannot read the time ' + data[0]);
    return time - time % 10000;
};

CREATE SOURCE Logs WITH (type='http', OnError.action='stream')
    (timestamp string, status int, url string, bytes long, elapsed long);

CREATE TABLE StatusCounts (bucket long, status int, requests long);
CREATE SINK Statuses WITH (type='log') (bucket long, status int, requests long);
CREATE SINK BusiestPage WITH (type='log') (bucket long, path string, bytes long, slowest long);
CREATE SINK Unreadable WITH (type='log', priority='WARN') (timestamp string, _error object);

INSERT INTO Parsed
SELECT bucketOf(timestamp) AS bucket,
       time:timestampInMilliseconds(timestamp, "yyyy-MM-dd'T'HH:mm:ssX") AS time,
       str:split(url, '\?', 0) AS path,
       status, bytes, elapsed
FROM Logs;

INSERT INTO Unreadable SELECT timestamp, _error FROM !Logs;

-- Edge servers ship their logs late. This learns how late, and holds events back that long.
INSERT INTO Ordered FROM Parsed#reorder:kslack(time, 10 sec);

-- Batches start on the first event's bucket, so each batch is one bucket.
INSERT INTO Statuses
SELECT windowStart() AS bucket, status, count() AS requests
FROM Ordered WINDOW TUMBLING_EXTERNAL_TIME(time, 10 sec, bucket)
GROUP BY status;

INSERT INTO StatusCounts FROM Statuses;

INSERT INTO BusiestPage
SELECT windowStart() AS bucket, path, sum(bytes) AS bytes, max(elapsed) AS slowest
FROM Ordered WINDOW TUMBLING_EXTERNAL_TIME(time, 10 sec, bucket)
GROUP BY path
ORDER BY bytes DESC LIMIT 1;
