package dev.weir.connector.socket;

import dev.weir.connector.source.Gatherer;
import dev.weir.connector.source.Source;
import dev.weir.connector.source.SourceException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.function.Supplier;

/** Runs a source on a {@link Line}. When that ends, what has arrived is committed and acknowledged before it is released. */
public final class LineSource {
    /** For how many milliseconds a source that is no longer wanted stays connected for its last commit. */
    private static final int GRACE = 2000;

    /** Completes once it is connected. From then on it adds each message to the gatherer, until it ends the line. */
    public interface Opening {
        Future<?> open(Line line, Gatherer gatherer);
    }

    private LineSource() {}

    /** Does what {@link Source#listen} promises. */
    public static Uni<Void> listen(Vertx vertx, Venue venue, Source.Receiver receiver, Opening opening) {
        return Uni.createFrom().emitter(emitter -> {
            Context eventLoop = venue.eventLoop(vertx);
            Line line = new Line(eventLoop, venue.patience());
            Gatherer gatherer = new Gatherer(eventLoop, receiver, line::finish);
            line.ended().onComplete(end -> windUp(line, gatherer).onComplete(emitter::complete, emitter::fail));
            eventLoop.runOnContext(
                    unused -> line.await(() -> opening.open(line, gatherer)).onSuccess(opened -> receiver.connected()));
            emitter.onTermination(() -> eventLoop.runOnContext(unused -> {
                line.finish();
                if (!gatherer.close().isComplete()) {
                    vertx.setTimer(GRACE, late -> line.release());
                }
            }));
        });
    }

    /** A commit that failed is why the line has ended, so it goes before the line's own cause. */
    private static Future<Void> windUp(Line line, Gatherer gatherer) {
        Supplier<Future<Void>> release = line::release;
        return gatherer.close()
                .eventually(release)
                .compose(unused -> line.ended()
                        .recover(
                                cause -> Future.failedFuture(new SourceException(String.valueOf(cause.getMessage())))));
    }
}
