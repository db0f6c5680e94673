package dev.weir.api;

import dev.weir.format.ContentCodings;
import dev.weir.runtime.Settings;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads request bodies within two limits: one on each body, and one on all the bodies in memory together. */
@Singleton
class Bodies {

    /** A larger body would hold an event loop up while it is parsed. */
    private static final int MOST_BYTES_ON_EVENT_LOOP = 64 * 1024;

    /** What a request takes in memory besides its body. */
    private static final int OVERHEAD = 1024;

    /** A sender that is still sending when the connection closes may never read its refusal. */
    private static final long DRAIN_MILLIS = 3000;

    private static final long PATIENCE_MILLIS = 60_000;
    private static final long NO_TIMER = -1;

    private final int megabytes;
    private final long budget;

    /** A body grows many times over while it is parsed, so these threads are few. */
    private final Executor parsers;

    private final AtomicLong inMemory = new AtomicLong();

    Bodies(Settings settings, Vertx vertx) {
        WorkerExecutor threads = vertx.createSharedWorkerExecutor("weir-bodies", settings.largeBodies());
        this.megabytes = settings.largestBodyMegabytes();
        this.budget = settings.bodyBudget();
        this.parsers = task -> threads.executeBlocking(Executors.callable(task), false);
    }

    /** A body as it was sent, and with its compression undone. */
    record Body(byte[] sent, byte[] content) {
        /** What a sender may have signed. */
        List<byte[]> forms() {
            return Arrays.equals(sent, content) ? List.of(sent) : List.of(sent, content);
        }
    }

    /** Hands the whole content to the handler. It counts as in memory until the handler's work completes. */
    <T> Uni<T> read(RoutingContext context, Function<byte[], Uni<T>> handler) {
        return readAsSent(context, body -> handler.apply(body.content()));
    }

    <T> Uni<T> readAsSent(RoutingContext context, Function<Body, Uni<T>> handler) {
        Reading reading = new Reading(context);
        return Uni.createFrom()
                .<byte[]>emitter(reading::start)
                .chain(sent -> {
                    Uni<T> handled =
                            Uni.createFrom().deferred(() -> handler.apply(new Body(sent, reading.inflated(sent))));
                    return sent.length > MOST_BYTES_ON_EVENT_LOOP || !reading.encoding.equals(ContentCodings.PLAIN)
                            ? handled.runSubscriptionOn(parsers)
                            : handled;
                })
                .eventually(reading::release);
    }

    boolean isTooLarge(HttpServerRequest request) {
        return isTooLarge(declaredLength(request).orElse(0L));
    }

    private boolean isTooLarge(long bytes) {
        return bytes > (long) megabytes << 20;
    }

    ApiException tooLarge() {
        return new ApiException(413, "the body is larger than the limit of " + megabytes + " MB");
    }

    /** Answers a request whose body has not been read. */
    static void refuse(RoutingContext context, ApiException refusal) {
        refusal.send(context);
        dropRest(context);
    }

    private static void dropRest(RoutingContext context) {
        HttpServerRequest request = context.request();
        if (!request.isEnded()) {
            long closing = context.vertx()
                    .setTimer(
                            isWorthDraining(request) ? PATIENCE_MILLIS : DRAIN_MILLIS,
                            unused -> request.connection().close());
            request.handler(dropped -> {})
                    .endHandler(unused -> context.vertx().cancelTimer(closing))
                    .resume();
        }
    }

    /** Under overload even a body of a fair size can be slow to come, and its sender must still get the 429. */
    private static boolean isWorthDraining(HttpServerRequest request) {
        return !request.headers().contains("Expect")
                && declaredLength(request).orElse(Long.MAX_VALUE) <= (long) Settings.MOST_BODY_MEGABYTES << 20;
    }

    /** The HTTP decoder has refused a length that is no number. */
    private static Optional<Long> declaredLength(HttpServerRequest request) {
        return Optional.ofNullable(request.getHeader(HttpHeaders.CONTENT_LENGTH))
                .map(length -> Long.valueOf(length.strip()));
    }

    /** One body on its way in. */
    private final class Reading {
        private final RoutingContext context;
        private final String encoding;
        private Buffer body = Buffer.buffer();
        private long charged;
        private long deadline = NO_TIMER;
        private boolean arrived;
        private boolean released;

        Reading(RoutingContext context) {
            this.context = context;
            this.encoding = ContentCodings.of(context.request().getHeader(HttpHeaders.CONTENT_ENCODING));
        }

        void start(UniEmitter<? super byte[]> reader) {
            HttpServerRequest request = context.request();
            Consumer<ApiException> refuse = refusal -> {
                dropRest(context);
                reader.fail(refusal);
            };
            if (!ContentCodings.isKnown(encoding)) {
                refuse.accept(new ApiException(
                        415,
                        415,
                        "the body must be plain, or compressed with gzip or deflate",
                        Map.of("Accept-Encoding", "gzip, deflate")));
                return;
            }
            if (request.isEnded()) {
                reader.complete(new byte[0]);
                return;
            }
            if ("100-continue".equalsIgnoreCase(request.getHeader(HttpHeaders.EXPECT))) {
                context.response().writeContinue();
            }
            // Most bodies come with their headers, and need no timer.
            context.vertx().runOnContext(unused -> awaitRest(refuse));
            request.handler(chunk -> add(chunk).ifPresent(refuse))
                    .exceptionHandler(broken -> reader.fail(new ApiException(408, "the body ended too soon")))
                    .endHandler(unused -> {
                        endWait();
                        reader.complete(body.getBytes());
                    })
                    .resume();
        }

        private synchronized void awaitRest(Consumer<ApiException> refuse) {
            if (!arrived && !released) {
                deadline = context.vertx()
                        .setTimer(
                                PATIENCE_MILLIS,
                                unused -> refuse.accept(
                                        new ApiException(408, "the body took more than 60 seconds to arrive")));
            }
        }

        private synchronized void endWait() {
            arrived = true;
            if (deadline != NO_TIMER) {
                context.vertx().cancelTimer(deadline);
            }
        }

        /** The content is within the same limits as a body that was sent plain. */
        byte[] inflated(byte[] sent) {
            if (encoding.equals(ContentCodings.PLAIN)) {
                return sent;
            }
            body = Buffer.buffer();
            try (InputStream content = ContentCodings.open(encoding, sent)) {
                byte[] chunk;
                do {
                    chunk = content.readNBytes(MOST_BYTES_ON_EVENT_LOOP);
                    add(Buffer.buffer(chunk)).ifPresent(refusal -> {
                        throw refusal;
                    });
                } while (chunk.length > 0);
            } catch (IOException corrupt) {
                throw new ApiException(
                        400, "the body is not whole " + encoding + " data, as its Content-Encoding says");
            }
            return body.getBytes();
        }

        private synchronized Optional<ApiException> add(Buffer chunk) {
            if (released) {
                return Optional.of(new ApiException(400, "the request has ended"));
            }
            body.appendBuffer(chunk);
            int cost = chunk.length() + (charged == 0 ? OVERHEAD : 0);
            charged += cost;
            long total = inMemory.addAndGet(cost);
            if (isTooLarge(body.length())) {
                return Optional.of(tooLarge());
            }
            return total > budget
                    ? Optional.of(ApiException.retryLater(
                            429, "the service has too many requests under way, or too large ones"))
                    : Optional.empty();
        }

        synchronized void release() {
            released = true;
            endWait();
            inMemory.addAndGet(-charged);
        }
    }
}
