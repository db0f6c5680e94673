-- A split worker has one more row for each partition of its topics. That row has the partition's lease, inbox,
-- state, outbox and dead letters. It shares the revision of the whole, and has no definition of its own.
ALTER TABLE weir.worker
    ADD COLUMN split     boolean NOT NULL DEFAULT false,
    ADD COLUMN whole_id  bigint REFERENCES weir.worker ON DELETE CASCADE,
    ADD COLUMN partition integer,
    ADD UNIQUE (whole_id, partition);

-- Bookmarks stay with the whole. Each portion of a split worker's source has its own, and so its own listener.
ALTER TABLE weir.bookmark
    ADD COLUMN portion text NOT NULL DEFAULT '',
    DROP CONSTRAINT bookmark_pkey,
    ADD PRIMARY KEY (worker_id, source, portion);

-- A member of a group needs no lease, so its trouble names its instance, and lasts only as long as that.
ALTER TABLE weir.trouble
    ADD COLUMN instance text NOT NULL DEFAULT '',
    DROP CONSTRAINT trouble_pkey,
    ADD PRIMARY KEY (worker_id, connector, instance);
