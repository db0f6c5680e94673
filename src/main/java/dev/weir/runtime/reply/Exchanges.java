package dev.weir.runtime.reply;

import dev.weir.connector.http.Responder.Reply;
import dev.weir.engine.state.Decoder;
import dev.weir.engine.state.Encoder;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.runtime.loop.Pump;
import dev.weir.store.worker.Mailboxes;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The requests that wait on this instance for a worker's reply. A message's id names the instance that holds its request. */
@Singleton
public class Exchanges {
    private static final int MOST_WAITING = 10_000;
    private static final int INSTANCE_DIGITS = 16;
    private static final int ID_LENGTH = INSTANCE_DIGITS + 1 + 36;

    /** In case the hint that a reply has come is lost. */
    private static final Duration POLL = Duration.ofSeconds(1);

    /** Only the worker that was asked can answer. */
    private record Key(long worker, String messageId) {}

    private final Pool pool;
    private final String instance = HexFormat.of().toHexDigits(new java.security.SecureRandom().nextLong());
    private final Map<Key, CompletableFuture<Reply>> waiting = new ConcurrentHashMap<>();
    private final Pump pump = new Pump("The collection of replies", this::collect);

    Exchanges(Pool pool) {
        this.pool = pool;
    }

    public Pump pump() {
        return pump;
    }

    static boolean isMessageId(@Nullable Object value) {
        if (!(value instanceof String text) || text.length() != ID_LENGTH || text.charAt(INSTANCE_DIGITS) != '-') {
            return false;
        }
        for (int i = 0; i < ID_LENGTH; i++) {
            if (!HexFormat.isHexDigit(text.charAt(i)) && (i < INSTANCE_DIGITS || text.charAt(i) != '-')) {
                return false;
            }
        }
        return true;
    }

    /** The id of a request that is answered where it is, so that guessing it gains nothing. */
    public static String localId() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return HexFormat.of().toHexDigits(random.nextLong()) + "-" + new UUID(random.nextLong(), random.nextLong());
    }

    /**
     * Gives the reply to a new request, or nothing if none comes in time.
     *
     * @param ask hands the request, under the id that it is given, to the worker
     *
     */
    public Uni<Optional<Reply>> exchange(long worker, Duration patience, Function<String, Uni<?>> ask) {
        return Uni.createFrom().deferred(() -> {
            if (waiting.size() >= MOST_WAITING) {
                throw new OverloadException("too many requests are waiting for their replies");
            }
            Key key = new Key(worker, instance + "-" + UUID.randomUUID());
            CompletableFuture<Reply> reply = new CompletableFuture<>();
            waiting.put(key, reply);
            return Uni.createFrom()
                    .deferred(() -> ask.apply(key.messageId()))
                    .chain(() -> Pump.rest(reply.thenRun(() -> {}), patience))
                    .map(unused -> Optional.ofNullable(reply.getNow(null)))
                    .eventually(() -> {
                        waiting.remove(key);
                    });
        });
    }

    /** A request that will get no reply counts among those that wait until its time is up. */
    public Uni<Optional<Reply>> waitInVain(Duration patience) {
        return exchange(0, patience, id -> Uni.createFrom().voidItem());
    }

    /** Sends the replies to other instances' requests on their way, within the transaction of their epoch. */
    public Uni<Void> forward(SqlClient transaction, long worker, List<Reply> replies) {
        return Mailboxes.post(
                transaction,
                replies.stream()
                        .filter(reply -> !reply.messageId().startsWith(instance))
                        .map(reply -> new Mailboxes.Letter(
                                reply.messageId().substring(0, instance.length()), encode(worker, reply)))
                        .toList());
    }

    /** Answers the request if it waits here. A request takes its first reply, and one that has gone takes none. */
    public void deliver(long worker, Reply reply) {
        CompletableFuture<Reply> request = waiting.get(new Key(worker, reply.messageId()));
        if (request != null) {
            request.complete(reply);
        }
    }

    private Uni<Duration> collect() {
        return waiting.isEmpty()
                ? Uni.createFrom().item(POLL)
                : Mailboxes.take(pool, instance)
                        .invoke(letters -> letters.forEach(this::deliver))
                        .replaceWith(POLL);
    }

    private static byte[] encode(long worker, Reply reply) {
        Encoder encoder = new Encoder()
                .number(worker)
                .value(reply.messageId())
                .number(reply.status())
                .bytes(reply.body());
        reply.headers().forEach(header -> encoder.value(header.getKey()).value(header.getValue()));
        return encoder.toBytes();
    }

    private void deliver(byte[] letter) {
        Decoder decoder = new Decoder(letter);
        long worker = decoder.number();
        String messageId = decoder.text();
        int status = (int) decoder.number();
        byte[] body = decoder.bytes();
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        while (decoder.hasMore()) {
            headers.add(Map.entry(decoder.text(), decoder.text()));
        }
        deliver(worker, new Reply(messageId, status, headers, body));
    }
}
