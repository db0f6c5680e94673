package dev.weir.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.runtime.StreamDesk;
import dev.weir.runtime.loop.Pump;
import dev.weir.runtime.stream.Delivering;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.vertx.http.runtime.filters.UpgradedRequests;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The route of Macrometa's WebSockets for streams. A request that cannot be met is refused before the upgrade. */
@Singleton
class StreamSockets {
    /** After the sources' route, and before the resources. */
    private static final int ORDER = -2;

    private static final int MOST_SOCKETS = 1000;
    private static final short GOING_AWAY = 1001;
    private static final Duration PING_INTERVAL = Duration.ofSeconds(15);

    /** A consumer that answers none of so many pings is taken for cut off, so that others get its messages. */
    private static final int MOST_UNANSWERED = 4;

    private static final Duration STOP_PATIENCE = Duration.ofSeconds(3);

    private final Vertx vertx;
    private final StreamDesk desk;
    private final SocketPasswords passwords;

    /** Each with what completes when its end has been recorded. */
    private final Map<ServerWebSocket, CompletableFuture<Void>> open = new ConcurrentHashMap<>();

    private volatile boolean stopping;

    StreamSockets(Vertx vertx, StreamDesk desk, SocketPasswords passwords) {
        this.vertx = vertx;
        this.desk = desk;
        this.passwords = passwords;
    }

    void register(@Observes Router router) {
        router.route().order(ORDER).handler(context -> {
            if (requireNonNullElse(context.request().path(), "").startsWith(SocketRequest.PREFIX)) {
                handle(context);
            } else {
                context.next();
            }
        });
    }

    /** Clients connect again at once, to another instance, and their last acknowledgements are committed first. */
    void stop(@Observes ShutdownDelayInitiatedEvent event) {
        stopping = true;
        CompletableFuture<Void> ended = CompletableFuture.allOf(open.values().toArray(CompletableFuture[]::new));
        open.keySet().forEach(socket -> socket.close(GOING_AWAY, "the instance is stopping; connect again"));
        Pump.rest(ended, STOP_PATIENCE).await().indefinitely();
    }

    private void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        request.pause();
        onEventLoop(Uni.createFrom()
                        .item(() -> admit(request))
                        .call(wanted -> passwords.require(wanted.password(), request.getHeader("Authorization"))))
                .compose(wanted -> connect(request, wanted))
                .onFailure(failure -> Bodies.refuse(context, ApiException.of(failure)));
    }

    private SocketRequest admit(HttpServerRequest request) {
        SocketRequest wanted = new SocketRequest(request);
        if (!"websocket".equalsIgnoreCase(request.getHeader("Upgrade"))) {
            throw new ApiException(
                    426, 426, "this route takes WebSocket connections only", Map.of("Upgrade", "websocket"));
        }
        if (stopping) {
            throw ApiException.retryLater(503, "the instance is stopping");
        }
        if (open.size() >= MOST_SOCKETS) {
            throw ApiException.retryLater(429, "the instance has its limit of " + MOST_SOCKETS + " WebSockets");
        }
        wanted.warnings()
                .forEach(warning -> request.response().headers().add("Warning", "299 weir \"" + warning + "\""));
        return wanted;
    }

    private Future<?> connect(HttpServerRequest request, SocketRequest wanted) {
        String stream = wanted.stream();
        return switch (wanted.role()) {
            case PRODUCER -> {
                String name = wanted.producerName();
                yield onEventLoop(desk.find(stream, false))
                        .compose(unused -> upgrade(request))
                        .onSuccess(socket -> serve(
                                socket, new ProducerSocket(socket, desk, stream, name)::receive, Optional.empty()));
            }
            case CONSUMER -> deliver(request, desk.consume(wanted.terms()));
            case READER -> deliver(request, desk.read(stream, wanted.start()));
        };
    }

    private Future<?> deliver(HttpServerRequest request, Uni<? extends Delivering> opening) {
        return onEventLoop(opening)
                .compose(delivering -> upgrade(request)
                        .onFailure(failure -> {
                            var unused = delivering.close();
                        })
                        .onSuccess(socket -> {
                            ConsumerSocket connection = new ConsumerSocket(socket, delivering);
                            delivering.start(connection);
                            serve(socket, connection::receive, Optional.of(delivering));
                        }));
    }

    private static Future<ServerWebSocket> upgrade(HttpServerRequest request) {
        return Future.succeededFuture()
                .compose(unused -> request.toWebSocket())
                .onSuccess(socket -> UpgradedRequests.markDone(request))
                .recover(failure -> Future.failedFuture(
                        new ApiException(400, "the WebSocket handshake is malformed or broke off")));
    }

    /** The pings also keep a proxy from taking the connection for idle. */
    private void serve(ServerWebSocket socket, Consumer<String> receiver, Optional<Delivering> delivering) {
        CompletableFuture<Void> ended = new CompletableFuture<>();
        AtomicInteger unanswered = new AtomicInteger();
        long pings = vertx.setPeriodic(PING_INTERVAL.toMillis(), timer -> {
            if (unanswered.incrementAndGet() > MOST_UNANSWERED && delivering.isPresent()) {
                // The closing frame may never get out, so the seat is given up first.
                var unused = delivering
                        .get()
                        .close()
                        .thenRun(() -> socket.close(GOING_AWAY, "the client has stopped answering"));
            } else {
                var unused = socket.writePing(Buffer.buffer());
            }
        });
        Runnable end = () -> {
            vertx.cancelTimer(pings);
            open.remove(socket);
            var unused = delivering
                    .map(Delivering::close)
                    .orElse(CompletableFuture.completedFuture(null))
                    .thenRun(() -> ended.complete(null));
        };
        open.put(socket, ended);
        if (socket.isClosed()) {
            end.run();
            return;
        }
        Consumer<String> heard = receiver.andThen(frame -> unanswered.set(0));
        socket.textMessageHandler(heard::accept)
                .binaryMessageHandler(frame -> heard.accept(frame.toString(UTF_8)))
                .pongHandler(pong -> unanswered.set(0));
        socket.exceptionHandler(broken -> socket.close(GOING_AWAY, "a frame is malformed or too large"));
        socket.closeHandler(unused -> end.run());
    }

    private <T> Future<T> onEventLoop(Uni<T> work) {
        return Future.fromCompletionStage(work.subscribeAsCompletionStage(), vertx.getOrCreateContext());
    }
}
