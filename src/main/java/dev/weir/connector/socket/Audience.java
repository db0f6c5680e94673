package dev.weir.connector.socket;

import dev.weir.connector.call.Causes;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The subscribers of a sink that listens. A message goes to all of them, and the next waits until each has taken it,
 * so memory holds one. It is for one event loop.
 */
public final class Audience<M> implements LineSink.Sender<M> {
    public static final OptionDeclaration WAIT = OptionDeclaration.flag(
            "wait.for.subscriber",
            false,
            "Whether an event that reaches nobody has failed, and so stays in the outbox.");

    /** A subscriber that takes more milliseconds than this over one message is dropped. */
    private static final int PATIENCE = 5000;

    private final Vertx vertx;
    private final boolean isNeeded;
    private final Map<Wire, LineSink.Sender<M>> subscribers = new HashMap<>();

    public Audience(Vertx vertx, Options options) {
        this.vertx = vertx;
        this.isNeeded = options.flag(WAIT);
    }

    public void add(Wire wire, LineSink.Sender<M> subscriber) {
        subscribers.put(wire, subscriber);
        wire.onClosed(() -> subscribers.remove(wire));
    }

    @Override
    public Future<Void> send(M message) {
        List<Future<Void>> writes = new ArrayList<>();
        Map.copyOf(subscribers).forEach((wire, subscriber) -> {
            Future<Void> write = subscriber.send(message);
            if (!write.isComplete()) {
                long timer = vertx.setTimer(PATIENCE, unused -> wire.drop());
                write.onComplete(unused -> vertx.cancelTimer(timer));
            }
            writes.add(write);
        });
        return Future.join(writes)
                .transform(unused -> isNeeded && writes.stream().noneMatch(Future::succeeded)
                        ? Future.failedFuture(Causes.passing("no subscriber is connected"))
                        : Future.succeededFuture());
    }
}
