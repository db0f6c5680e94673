@App:name('log-statistics')
@App:description('Sums the requests up for every 10 seconds, into tables and onto a stream.')

@source(type='c8streams', stream.list='requests', replication.type='global',
        subscription.initial.position='Earliest', @map(type='json'))
define stream Requests (bucket long, time long, status int, path string, bytes long, elapsed long);

@sink(type='c8streams', stream='status_counts', replication.type='global', @map(type='json'))
define stream Statuses (bucket long, status int, requests long);

@store(type='c8db', collection='status_counts')
define table StatusCounts (bucket long, status int, requests long);

@store(type='c8db', collection='path_totals')
define table PathTotals (bucket long, path string, bytes long, slowest long);

-- Batches start on the first event's bucket, so each batch is one bucket.
from Requests#window.externalTimeBatch(time, 10 sec, bucket)
select bucket, status, count() as requests
group by status
insert into Statuses;

from Statuses insert into StatusCounts;

from Requests#window.externalTimeBatch(time, 10 sec, bucket)
select bucket, path, sum(bytes) as bytes, max(elapsed) as slowest
group by path
insert into PathTotals;
