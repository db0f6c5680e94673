package dev.weir.connector.socket;

import dev.weir.connector.call.Causes;
import dev.weir.connector.sink.Sink;
import dev.weir.streamql.declaration.OptionDeclaration;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A sink that sends one message at a time on a {@link Line}, which it opens when it needs one and then keeps.
 *
 * @param <M> an event as it is sent
 */
public abstract class LineSink<M> implements Sink {
    protected static final List<OptionDeclaration> OPTIONS = List.of(ATTEMPTS);

    /** For how many milliseconds a delivery may go on once its sink is told to stop. */
    private static final int GRACE = 1000;

    /** What it gives must end, which {@link Line#await} sees to. */
    public interface Sender<M> {
        Future<Void> send(M message);
    }

    private final int attempts;

    protected LineSink(Setting setting) {
        this.attempts = setting.options().count(ATTEMPTS);
    }

    protected abstract Venue venue();

    /** Throws {@link EventException} if the event cannot be sent. */
    protected abstract M render(Delivery delivery);

    protected abstract Future<Sender<M>> connect(Line line);

    @Override
    public final int mostAttempts() {
        return attempts;
    }

    @Override
    public final Publisher open(Vertx vertx) {
        return new LinePublisher(venue().eventLoop(vertx));
    }

    private final class LinePublisher implements Publisher {
        private final Context eventLoop;
        private Line line;
        private @Nullable Future<Sender<M>> sender;
        private boolean stopped;

        LinePublisher(Context eventLoop) {
            this.eventLoop = eventLoop;
            this.line = new Line(eventLoop, venue().patience());
        }

        @Override
        public Uni<List<Answer>> publish(Delivery delivery) {
            return Uni.createFrom()
                    .item(() -> render(delivery))
                    .chain(message -> onLoop(() -> sender().compose(open -> open.send(message))))
                    .replaceWith(List.of());
        }

        @Override
        public Optional<Uni<Void>> standBy() {
            return venue().listens() ? Optional.of(onLoop(() -> sender().mapEmpty())) : Optional.empty();
        }

        private Uni<Void> onLoop(Supplier<Future<Void>> work) {
            return Uni.createFrom()
                    .emitter(emitter ->
                            eventLoop.runOnContext(unused -> work.get().onComplete(emitter::complete, emitter::fail)));
        }

        private Future<Sender<M>> sender() {
            if (stopped) {
                return Future.failedFuture(Causes.passing("the sink has stopped"));
            }
            if (sender == null || line.isEnded()) {
                Line fresh = new Line(eventLoop, venue().patience());
                fresh.ended().onComplete(unused -> fresh.release());
                line = fresh;
                sender = fresh.await(() -> connect(fresh));
            }
            return sender;
        }

        @Override
        public void interrupt() {
            eventLoop.owner().setTimer(GRACE, unused -> close());
        }

        @Override
        public void close() {
            eventLoop.runOnContext(unused -> {
                stopped = true;
                line.finish();
            });
        }
    }
}
