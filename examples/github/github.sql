@App:name('github')
@App:description('Counts GitHub webhooks by repository and event type, and posts a summary every 5 seconds.')

-- The event type comes in a header. Events of an organisation or an app have no repository.
CREATE SOURCE Webhooks WITH (
    type='http',
    map.attributes.repository='$.repository.full_name',
    map.attributes.event='trp:X-GitHub-Event',
    fail.on.missing.attribute='false'
) (repository string, event string);

CREATE TABLE EventCounts (repository string, event string, deliveries long);

CREATE SINK Summaries WITH (
    type='http',
    publisher.url='${receiver:-http://localhost:9000/summaries}'
) (repository string, deliveries long, eventTypes long);

INSERT INTO Events
SELECT default(repository, '(none)') AS repository, default(event, '(none)') AS event
FROM Webhooks;

UPDATE OR INSERT INTO EventCounts
SET EventCounts.deliveries = EventCounts.deliveries + 1
ON EventCounts.repository == repository AND EventCounts.event == event
SELECT repository, event, 1 AS deliveries
FROM Events;

INSERT INTO Summaries
SELECT repository, count() AS deliveries, distinctCount(event) AS eventTypes
FROM Events WINDOW TUMBLING_TIME(5 sec)
GROUP BY repository;
