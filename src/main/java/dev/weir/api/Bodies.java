package dev.weir.api;

import static java.util.Objects.requireNonNullElse;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads request bodies within two limits: one on each body, and one on all the bodies in memory together. */
@Singleton
class Bodies {
    private static final int MOST_BYTES = 16 * 1024 * 1024;

    /** A larger body would hold an event loop up while it is parsed. */
    private static final int MOST_BYTES_ON_EVENT_LOOP = 64 * 1024;

    /** A body grows many times over while it is parsed. */
    private static final long BUDGET =
            Math.max(MOST_BYTES + 1024 * 1024, Runtime.getRuntime().maxMemory() / 32);

    /** A sender that is still sending when the connection closes may never read its refusal. */
    private static final long DRAIN_MILLIS = 3000;

    private static final long PATIENCE_MILLIS = 60_000;

    private final AtomicLong inMemory = new AtomicLong();

    /** Hands the whole body to the handler. It counts as in memory until the handler's work completes. */
    <T> Uni<T> read(RoutingContext context, Function<byte[], Uni<T>> handler) {
        Reading reading = new Reading(context);
        return Uni.createFrom()
                .<byte[]>emitter(reading::start)
                .chain(body -> {
                    Uni<T> handled = Uni.createFrom().deferred(() -> handler.apply(body));
                    return body.length > MOST_BYTES_ON_EVENT_LOOP
                            ? handled.runSubscriptionOn(Infrastructure.getDefaultWorkerPool())
                            : handled;
                })
                .eventually(reading::release);
    }

    static boolean isTooLarge(HttpServerRequest request) {
        String length = request.getHeader("Content-Length");
        return length != null
                && length.matches("\\d+")
                && (length.length() > 18 || Long.parseLong(length) > MOST_BYTES);
    }

    static ApiException tooLarge() {
        return new ApiException(413, "the body is larger than the limit of 16 MB");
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
                    .setTimer(DRAIN_MILLIS, unused -> request.connection().close());
            request.handler(dropped -> {})
                    .endHandler(unused -> context.vertx().cancelTimer(closing))
                    .resume();
        }
    }

    /** One body on its way in. */
    private final class Reading {
        private final RoutingContext context;
        private final Buffer body = Buffer.buffer();
        private long deadline = -1;
        private boolean released;

        Reading(RoutingContext context) {
            this.context = context;
        }

        void start(UniEmitter<? super byte[]> reader) {
            HttpServerRequest request = context.request();
            Consumer<ApiException> refuse = refusal -> {
                dropRest(context);
                reader.fail(refusal);
            };
            if (!requireNonNullElse(request.getHeader("Content-Encoding"), "identity")
                    .equalsIgnoreCase("identity")) {
                refuse.accept(new ApiException(415, "the body must not be compressed"));
                return;
            }
            if (request.isEnded()) {
                reader.complete(new byte[0]);
                return;
            }
            if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
                context.response().writeContinue();
            }
            deadline = context.vertx()
                    .setTimer(
                            PATIENCE_MILLIS,
                            unused -> refuse.accept(
                                    new ApiException(408, "the body took more than 60 seconds to arrive")));
            request.handler(chunk -> add(chunk).ifPresent(refuse))
                    .exceptionHandler(broken -> reader.fail(new ApiException(400, "the body ended too soon")))
                    .endHandler(unused -> {
                        context.vertx().cancelTimer(deadline);
                        reader.complete(body.getBytes());
                    })
                    .resume();
        }

        private synchronized Optional<ApiException> add(Buffer chunk) {
            if (released) {
                return Optional.empty();
            }
            body.appendBuffer(chunk);
            long total = inMemory.addAndGet(chunk.length());
            if (body.length() > MOST_BYTES) {
                return Optional.of(tooLarge());
            }
            return total > BUDGET
                    ? Optional.of(ApiException.retryLater(429, "the service has too many large requests under way"))
                    : Optional.empty();
        }

        synchronized void release() {
            released = true;
            context.vertx().cancelTimer(deadline);
            inMemory.addAndGet(-body.length());
        }
    }
}
