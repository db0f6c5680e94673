-- A split worker has one more row for each partition of its topics. That row has the partition's lease, inbox,
-- state, outbox and dead letters. It shares the revision of the whole, and has no definition of its own.
ALTER TABLE weir.worker
    ADD COLUMN split     boolean NOT NULL DEFAULT false,
    ADD COLUMN whole_id  bigint REFERENCES weir.worker ON DELETE CASCADE,
    ADD COLUMN partition integer,
    ADD UNIQUE (whole_id, partition);

-- How far a source has come. It commits with the events, so a source that can go back takes each message once.
CREATE TABLE weir.bookmark (
    worker_id bigint NOT NULL REFERENCES weir.worker ON DELETE CASCADE, -- The whole, if the worker is split.
    source    text NOT NULL,
    portion   text NOT NULL DEFAULT '', -- Each portion of a split worker's source has its own listener.
    listener  bigint NOT NULL DEFAULT 0, -- It grows with each connection, and only the newest may commit.
    sequence  bigint NOT NULL DEFAULT 0, -- The number of that listener's last commit.
    marks     jsonb NOT NULL DEFAULT '{}',
    PRIMARY KEY (worker_id, source, portion)
) WITH (fillfactor = 20);

-- The connectors that are not working, for their workers' status.
CREATE TABLE weir.trouble (
    worker_id bigint NOT NULL REFERENCES weir.worker ON DELETE CASCADE,
    connector text NOT NULL,
    instance  text NOT NULL DEFAULT '', -- A member of a group has no lease. Its trouble lasts as long as its instance.
    revision  bigint NOT NULL,
    cause     text NOT NULL,
    PRIMARY KEY (worker_id, connector, instance)
);

-- A stream is a log whose positions number messages: an entry has the position of the last message in it.
CREATE TABLE weir.stream (
    id            bigint PRIMARY KEY REFERENCES weir.log ON DELETE CASCADE,
    name          text NOT NULL UNIQUE, -- c8locals.NAME, c8globals.NAME, or the name of the collection.
    collection_id bigint UNIQUE REFERENCES weir.collection, -- Set if it is that collection's change feed.
    kept          boolean NOT NULL, -- False until somebody wants its messages. Until then, workers store none.
    trimmed       bigint NOT NULL DEFAULT 0 -- The last message that is no longer stored.
);

CREATE TABLE weir.stream_ttl (
    global  boolean PRIMARY KEY,
    seconds bigint NOT NULL
);
INSERT INTO weir.stream_ttl VALUES (false, 259200), (true, 259200);

CREATE TABLE weir.subscription (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    stream_id bigint NOT NULL REFERENCES weir.stream ON DELETE CASCADE,
    name      text NOT NULL,
    worker_id bigint REFERENCES weir.worker ON DELETE CASCADE,
    position  bigint NOT NULL, -- The last message that has been handed out.
    expired   bigint NOT NULL DEFAULT 0, -- How many messages it has lost by their age, or by request.
    UNIQUE (stream_id, name)
) WITH (fillfactor = 20);
CREATE INDEX ON weir.subscription (worker_id);

-- A consumer counts for as long as its instance lives.
CREATE TABLE weir.consumer (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    subscription_id bigint NOT NULL REFERENCES weir.subscription ON DELETE CASCADE,
    instance        text NOT NULL,
    name            text NOT NULL,
    type            text NOT NULL
);
CREATE INDEX ON weir.consumer (subscription_id);

CREATE VIEW weir.living_consumer AS
SELECT * FROM weir.consumer WHERE instance IN (SELECT name FROM weir.instance WHERE expires > now());

-- A message is handed out again when it is due, or when its consumer is gone.
CREATE TABLE weir.unacknowledged (
    subscription_id bigint NOT NULL REFERENCES weir.subscription ON DELETE CASCADE,
    message         bigint NOT NULL,
    consumer_id     bigint,
    due             bigint NOT NULL, -- In milliseconds since 1970.
    redeliveries    integer NOT NULL DEFAULT 0,
    PRIMARY KEY (subscription_id, message)
) WITH (autovacuum_vacuum_scale_factor = 0.01);

-- What each subscription keeps its stream from trimming: all that comes after the message numbered "settled".
CREATE VIEW weir.backlog AS
SELECT subscription.*, settled, log.position AS head,
       coalesce(log.bytes - (SELECT entry.bytes - octet_length(data) FROM weir.log_entry entry
                             WHERE log_id = stream_id AND entry.position > settled
                             ORDER BY entry.position LIMIT 1), 0) AS bytes
FROM weir.subscription JOIN weir.log ON log.id = stream_id,
     LATERAL (SELECT least(subscription.position, min(message) - 1) AS settled
              FROM weir.unacknowledged WHERE subscription_id = subscription.id) oldest;

-- Changes on their way into a feed. A trigger that appended to the log itself would hold the log's row until its
-- transaction ended, so the writers of a collection would take turns, and could deadlock.
CREATE TABLE weir.change (
    stream_id bigint NOT NULL REFERENCES weir.stream ON DELETE CASCADE,
    id        bigint GENERATED ALWAYS AS IDENTITY,
    operation text NOT NULL,
    key       text NOT NULL,
    document  text NOT NULL,
    PRIMARY KEY (stream_id, id)
) WITH (autovacuum_vacuum_scale_factor = 0.01);

-- Its arguments are the feed's number and the collection's name. Whoever may write to the collection may run it.
CREATE FUNCTION weir.stage_changes() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    EXECUTE format(
        $stage$
        INSERT INTO weir.change (stream_id, operation, key, document)
        SELECT $1, $3, _key, doc || jsonb_build_object(
            '_key', _key, '_id', $2 || '/' || _key, '_rev', _rev::text, '_delete', $3 = 'DELETE')
        FROM %s ORDER BY _seq
        $stage$,
        CASE TG_OP WHEN 'TRUNCATE' THEN TG_RELID::regclass::text ELSE 'changed' END)
    USING TG_ARGV[0]::bigint, TG_ARGV[1], replace(TG_OP, 'TRUNCATE', 'DELETE');
    PERFORM pg_notify('weir', 'changes');
    RETURN NULL;
END $$;
REVOKE ALL ON FUNCTION weir.stage_changes FROM PUBLIC;

-- So that plain SQL can add a document by giving nothing else.
DO $$
DECLARE collection bigint;
BEGIN
    FOR collection IN SELECT id FROM weir.collection LOOP
        EXECUTE format($alter$
            ALTER TABLE weir_data.c%s ALTER _seq SET DEFAULT nextval('weir.revision'),
                ALTER _key SET DEFAULT nextval('weir.revision')::text, ALTER _rev SET DEFAULT nextval('weir.revision')
            $alter$, collection);
    END LOOP;
END $$;

-- They admit one WebSocket each, on any instance. Only their hashes are stored.
CREATE UNLOGGED TABLE weir.one_time_password (
    hash    text PRIMARY KEY,
    expires timestamptz NOT NULL
);

-- Each worker is loaded once, which subscribes it to its streams.
UPDATE weir.lease SET revision = -1;

-- Replies of format 2 have another encoding, and the instances that wait for them stop.
DELETE FROM weir.reply;
