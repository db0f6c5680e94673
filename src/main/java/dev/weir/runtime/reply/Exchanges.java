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
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The requests that wait on this instance for a worker's reply. A message's id names the instance that holds its request. */
@Singleton
public class Exchanges {
    private static final int MOST_WAITING = 10_000;
    private static final Pattern ID = Pattern.compile("(\\p{XDigit}{16})-[\\p{XDigit}-]{36}");

    /** In case the hint that a reply has come is lost. */
    private static final Duration POLL = Duration.ofSeconds(1);

    /** Only the worker that was asked can answer. */
    private record Key(long worker, String messageId) {}

    private final Pool pool;
    private final String instance = HexFormat.of().toHexDigits(new java.security.SecureRandom().nextLong());
    private final Map<Key, CompletableFuture<Reply>> waiting = new ConcurrentHashMap<>();
    private final Pump pump = new Pump("The collection of replies", this::collect);

    /** How many requests wait for an epoch, which may run on another instance. */
    private final AtomicInteger handedOver = new AtomicInteger();

    Exchanges(Pool pool) {
        this.pool = pool;
    }

    public Pump pump() {
        return pump;
    }

    static boolean isMessageId(@Nullable Object value) {
        return value instanceof String text && ID.matcher(text).matches();
    }

    /**
     * Gives the reply to a new request, or nothing if none comes in time.
     *
     * @param ask hands the request, under the id that it is given, to the worker
     * @param viaInbox whether the reply may come from another instance
     */
    public Uni<Optional<Reply>> exchange(
            long worker, Duration patience, boolean viaInbox, Function<String, Uni<?>> ask) {
        return Uni.createFrom().deferred(() -> {
            if (waiting.size() >= MOST_WAITING) {
                throw new OverloadException("too many requests are waiting for their replies");
            }
            Key key = new Key(worker, instance + "-" + UUID.randomUUID());
            CompletableFuture<Reply> reply = new CompletableFuture<>();
            int counted = viaInbox ? 1 : 0;
            waiting.put(key, reply);
            handedOver.addAndGet(counted);
            return Uni.createFrom()
                    .deferred(() -> ask.apply(key.messageId()))
                    .chain(() -> Pump.rest(reply.thenRun(() -> {}), patience))
                    .map(unused -> Optional.ofNullable(reply.getNow(null)))
                    .eventually(() -> {
                        waiting.remove(key);
                        handedOver.addAndGet(-counted);
                    });
        });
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
        return handedOver.get() == 0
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
                .value(reply.body());
        reply.headers().forEach(header -> encoder.value(header.getKey()).value(header.getValue()));
        return encoder.toBytes();
    }

    private void deliver(byte[] letter) {
        Decoder decoder = new Decoder(letter);
        long worker = decoder.number();
        String messageId = decoder.text();
        int status = (int) decoder.number();
        String body = decoder.text();
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        while (decoder.hasMore()) {
            headers.add(Map.entry(decoder.text(), decoder.text()));
        }
        deliver(worker, new Reply(messageId, status, headers, body));
    }
}
