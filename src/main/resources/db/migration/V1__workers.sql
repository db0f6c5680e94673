-- Weir's own tables are in the schema weir, and collections are in weir_data. Each fabric has a schema
-- of its own name, with a typed view of each collection.
CREATE SCHEMA IF NOT EXISTS weir_data;
CREATE SCHEMA IF NOT EXISTS _system;

-- One sequence numbers workers, logs and collections, so a worker's inbox can take the worker's number.
CREATE SEQUENCE weir.id;
CREATE SEQUENCE weir.revision;

CREATE TABLE weir.api_key (
    id          text PRIMARY KEY,
    secret_hash text NOT NULL
);

CREATE TABLE weir.worker (
    id         bigint PRIMARY KEY,
    fabric     text NOT NULL,
    name       text NOT NULL,
    definition bytea NOT NULL, -- UTF-8. A text column could not hold every string literal.
    active     boolean NOT NULL,
    revision   bigint NOT NULL,
    UNIQUE (fabric, name)
);

CREATE TABLE weir.lease (
    worker_id bigint PRIMARY KEY REFERENCES weir.worker ON DELETE CASCADE,
    owner     text, -- The application_name of the owner's connections.
    token     bigint NOT NULL DEFAULT 0,
    expires   timestamptz NOT NULL DEFAULT '-infinity',
    pause     text NOT NULL DEFAULT '' -- Why the owner has paused the worker, if it has.
);

-- In the three log tables, position, events and bytes are totals from the log's start.
CREATE TABLE weir.log (
    id        bigint PRIMARY KEY,
    worker_id bigint UNIQUE REFERENCES weir.worker ON DELETE CASCADE,
    position  bigint NOT NULL DEFAULT 0,
    events    bigint NOT NULL DEFAULT 0,
    bytes     bigint NOT NULL DEFAULT 0,
    at        bigint NOT NULL DEFAULT 0
) WITH (fillfactor = 20);

CREATE TABLE weir.log_entry (
    log_id   bigint NOT NULL REFERENCES weir.log ON DELETE CASCADE,
    position bigint NOT NULL,
    events   bigint NOT NULL,
    bytes    bigint NOT NULL,
    at       bigint NOT NULL,
    data     bytea NOT NULL,
    PRIMARY KEY (log_id, position)
) WITH (autovacuum_vacuum_scale_factor = 0.01);

CREATE TABLE weir.log_reader (
    log_id   bigint NOT NULL REFERENCES weir.log ON DELETE CASCADE,
    name     text NOT NULL,
    position bigint NOT NULL DEFAULT 0,
    events   bigint NOT NULL DEFAULT 0,
    bytes    bigint NOT NULL DEFAULT 0,
    PRIMARY KEY (log_id, name)
) WITH (fillfactor = 20);

-- A snapshot and the deltas after it, each at the inbox position that it follows.
CREATE TABLE weir.checkpoint (
    worker_id bigint NOT NULL REFERENCES weir.worker ON DELETE CASCADE,
    position  bigint NOT NULL,
    data      bytea NOT NULL,
    PRIMARY KEY (worker_id, position)
) WITH (autovacuum_vacuum_scale_factor = 0.01);

CREATE TABLE weir.outbox (
    worker_id bigint NOT NULL REFERENCES weir.worker ON DELETE CASCADE,
    sink      text NOT NULL,
    id        bigint GENERATED ALWAYS AS IDENTITY,
    key       uuid NOT NULL DEFAULT gen_random_uuid(),
    attempts  integer NOT NULL DEFAULT 0,
    event     bytea NOT NULL,
    PRIMARY KEY (worker_id, sink, id)
) WITH (autovacuum_vacuum_scale_factor = 0.01);

CREATE TABLE weir.dead_letter (
    worker_id bigint NOT NULL REFERENCES weir.worker ON DELETE CASCADE,
    id        bigint GENERATED ALWAYS AS IDENTITY,
    at        timestamptz NOT NULL DEFAULT now(),
    stage     text NOT NULL,
    place     text NOT NULL,
    cause     text NOT NULL,
    key       uuid, -- The idempotency key of a delivery that was given up.
    event     bytea NOT NULL,
    PRIMARY KEY (worker_id, id)
);

CREATE TABLE weir.collection (
    id           bigint PRIMARY KEY DEFAULT nextval('weir.id'),
    fabric       text NOT NULL,
    name         text NOT NULL,
    view_columns text[] NOT NULL DEFAULT '{}',
    view_types   text[] NOT NULL DEFAULT '{}',
    UNIQUE (fabric, name)
);

-- The hashed ids of the messages that a log has taken, so that it takes none twice.
CREATE TABLE weir.seen (
    log_id  bigint NOT NULL REFERENCES weir.log ON DELETE CASCADE,
    key     uuid NOT NULL,
    expires timestamptz NOT NULL,
    PRIMARY KEY (log_id, key)
);
CREATE INDEX ON weir.seen (expires);

-- Replies on their way to the instance that holds the request. They are worth nothing after a crash.
CREATE UNLOGGED TABLE weir.reply (
    instance text NOT NULL,
    id       bigint GENERATED ALWAYS AS IDENTITY,
    at       timestamptz NOT NULL DEFAULT now(),
    data     bytea NOT NULL,
    PRIMARY KEY (instance, id)
);
