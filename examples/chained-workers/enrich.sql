@App:name('log-enricher')
@App:description('Takes each new log record, finds its 10 seconds, and passes it on in the order of time.')

define function timeOf[javascript] return long {
    return Date.parse(data[0]);
};

@source(type='c8db', collection='web_logs', @map(type='json'))
define stream Logs (timestamp string, method string, status int, url string, bytes long, elapsed long);

@sink(type='c8streams', stream='requests', replication.type='global', @map(type='json'))
define stream Requests (bucket long, time long, status int, path string, bytes long, elapsed long);

from Logs
select timeOf(timestamp) as time, status, str:split(url, '\?', 0) as path, bytes, elapsed
insert into Parsed;

from Parsed#reorder:kslack(time, 10 sec)
select time - time % 10000 as bucket, time, status, path, bytes, elapsed
insert into Requests;
