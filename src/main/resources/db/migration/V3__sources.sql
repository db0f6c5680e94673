-- How far a source has come. It commits with the events, so a source that can go back takes each message once.
CREATE TABLE weir.bookmark (
    worker_id bigint NOT NULL REFERENCES weir.worker ON DELETE CASCADE,
    source    text NOT NULL,
    listener  bigint NOT NULL DEFAULT 0, -- It grows with each connection, and only the newest may commit.
    sequence  bigint NOT NULL DEFAULT 0, -- The number of that listener's last commit.
    marks     jsonb NOT NULL DEFAULT '{}',
    PRIMARY KEY (worker_id, source)
) WITH (fillfactor = 20);

-- The connectors that are not working, for their workers' status.
CREATE TABLE weir.trouble (
    worker_id bigint NOT NULL REFERENCES weir.worker ON DELETE CASCADE,
    connector text NOT NULL,
    revision  bigint NOT NULL,
    cause     text NOT NULL,
    PRIMARY KEY (worker_id, connector)
);
