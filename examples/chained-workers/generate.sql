@App:name('log-generator')
@App:description('Stands in for a web server: logs three requests every 3 seconds.')

define trigger Beat at every 3 sec;

define function isoTime[javascript] return string {
    return new Date(Number(data[0])).toISOString();
};

@sink(type='c8db', collection='web_logs', @map(type='json'))
define stream Logs (timestamp string, method string, status int, url string, bytes long, elapsed long);

from Beat
select isoTime(triggered_time) as timestamp, 'GET' as method, 200 as status,
       '/products?page=2' as url, 5120L as bytes, 12L as elapsed
insert into Logs;

from Beat
select isoTime(triggered_time) as timestamp, 'POST' as method, 200 as status,
       '/orders' as url, 256L as bytes, 40L as elapsed
insert into Logs;

from Beat
select isoTime(triggered_time) as timestamp, 'PUT' as method, 404 as status,
       '/orders?id=0' as url, 64L as bytes, 3L as elapsed
insert into Logs;
