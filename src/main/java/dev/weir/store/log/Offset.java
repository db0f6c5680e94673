package dev.weir.store.log;

import io.vertx.mutiny.sqlclient.Row;

/** A place in a log: the number of an entry, and the events and bytes up to and including it. */
public record Offset(long position, long events, long bytes) {
    static Offset of(Row row) {
        return new Offset(row.getLong("position"), row.getLong("events"), row.getLong("bytes"));
    }
}
