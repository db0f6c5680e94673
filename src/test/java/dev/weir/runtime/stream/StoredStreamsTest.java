package dev.weir.runtime.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.store.stream.Retention;
import dev.weir.store.stream.StreamEntries;
import dev.weir.store.stream.Streams;
import dev.weir.store.stream.Subscriptions;
import dev.weir.testing.TestDatabase;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** What a stream stores, and for how long. */
class StoredStreamsTest {
    private static final TestDatabase DATABASE = TestDatabase.create();
    private static final Vertx VERTX = Vertx.vertx();
    private static final Pool POOL = DATABASE.migrated(VERTX);

    @AfterAll
    static void close() {
        VERTX.closeAndAwait();
    }

    private static <T> T done(Uni<T> work) {
        return work.await().indefinitely();
    }

    private static Streams.Stored create(String name) {
        done(Streams.create(POOL, name, true));
        return done(Streams.find(POOL, name)).orElseThrow();
    }

    private static void append(Streams.Stored stream, int entries, int messages, int bytes) {
        StreamMessage message = StreamMessage.of(new byte[bytes], Optional.empty(), "");
        for (int i = 0; i < entries; i++) {
            done(StreamMessage.append(POOL, stream.id(), Collections.nCopies(messages, message)));
        }
    }

    private static Subscriptions.Place subscribe(
            Streams.Stored stream, String name, Optional<Subscriptions.Subscriber> worker) {
        return done(Wiring.subscribe(POOL, new Subscriptions.Name(stream.name(), name), true, worker))
                .orElseThrow();
    }

    /** The number of the oldest message that is left after a trim, or 0. */
    private static long oldest(Streams.Stored stream) {
        done(Retention.trim(POOL));
        return done(StreamMessage.read(POOL, stream.id(), 0, 1)).stream()
                .mapToLong(StreamMessage.Published::number)
                .min()
                .orElse(0);
    }

    @Test
    void withNoSubscriptionOnlyTheNewestStay() {
        Streams.Stored many = create("c8locals.many");
        Streams.Stored large = create("c8locals.large");
        append(many, 12, 1000, 1);
        append(large, 20, 1, 1 << 20);
        assertThat(oldest(many)).isEqualTo(2001);
        assertThat(oldest(large)).isEqualTo(5);
        assertThat(subscribe(many, "late", Optional.empty()).position()).isEqualTo(2000);
    }

    @Test
    void aBacklogStaysForItsTimeToLiveAndAnActiveWorkersForLonger() {
        Streams.Stored stream = create("c8locals.aging");
        DATABASE.sql("INSERT INTO weir.worker VALUES (-1, '_system', 'w', '', true, 0)");
        subscribe(stream, "consumer", Optional.empty());
        subscribe(stream, "worker", Optional.of(new Subscriptions.Subscriber(-1, 0)));
        append(stream, 12, 1000, 1);
        assertThat(done(Retention.expire(POOL))).isEmpty();

        DATABASE.sql(
                "UPDATE weir.log_entry SET at = at - 259200001 WHERE position <= 3000 AND log_id = " + stream.id());
        assertThat(done(Retention.expire(POOL)))
                .containsExactly(new Retention.Loss(new Subscriptions.Name(stream.name(), "consumer"), 3000));
        assertThat(oldest(stream)).isEqualTo(1);

        DATABASE.sql("UPDATE weir.worker SET active = false");
        assertThat(done(Retention.expire(POOL)))
                .containsExactly(new Retention.Loss(new Subscriptions.Name(stream.name(), "worker"), 3000));
        assertThat(oldest(stream)).isEqualTo(3001);
    }

    @Test
    void anEntryKeepsItsStoredForm() {
        byte[] stored = HexFormat.of().parseHex("02020468690e026b020e02610e02620e02700a");
        StreamMessage message = new StreamMessage(Buffer.buffer("hi"), Optional.of("k"), Map.of("a", "b"), "p", 5);
        assertThat(StreamMessage.entry(List.of(message))).isEqualTo(stored);
        assertThat(StreamMessage.readEntry(new StreamEntries.Entry(9, 100, stored)))
                .containsExactly(new StreamMessage.Published(9, 100, message));
    }
}
