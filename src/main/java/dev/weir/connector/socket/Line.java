package dev.weir.connector.socket;

import dev.weir.connector.call.Causes;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.impl.VertxInternal;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * One spell of being connected, or of listening: what it holds, and how it ended. It is made anew after any failure.
 * It is for one event loop.
 */
public final class Line {
    private final ContextInternal eventLoop;
    private final int patience;
    private final Promise<Void> ended;
    private final Set<Promise<?>> awaited = new HashSet<>();
    private final Deque<Runnable> held = new ArrayDeque<>();
    private boolean released;

    /** @param patience how many milliseconds a step may take */
    Line(Context eventLoop, int patience) {
        this.eventLoop = (ContextInternal) eventLoop;
        this.patience = patience;
        this.ended = this.eventLoop.promise();
    }

    static Context newEventLoop(Vertx vertx) {
        return ((VertxInternal) vertx).createEventLoopContext();
    }

    public Vertx vertx() {
        return eventLoop.owner();
    }

    /** Says how to let go of something, which happens in the order of these calls. */
    public void hold(Runnable release) {
        if (released) {
            release.run();
        } else {
            held.add(release);
        }
    }

    /** A step that fails or takes too long ends the line, and the end of the line fails the step. */
    public <T> Future<T> await(Supplier<Future<T>> step) {
        if (isEnded()) {
            return Future.failedFuture(cause());
        }
        Promise<T> outcome = eventLoop.promise();
        long timer = eventLoop.setTimer(patience, unused -> fail(new TimeoutException()));
        awaited.add(outcome);
        outcome.future().onComplete(unused -> {
            awaited.remove(outcome);
            vertx().cancelTimer(timer);
        });
        eventLoop.succeededFuture().compose(unused -> step.get()).onComplete(outcome::tryComplete, this::fail);
        return outcome.future();
    }

    /** Ends it with nothing amiss, unless it has ended. */
    public void finish() {
        ended.tryComplete();
        failAwaited();
    }

    /** Ends it, unless it has ended. The cause is put in Weir's own words, which hold no secret. */
    public void fail(Throwable failure) {
        ended.tryFail(Causes.explain(failure, patience));
        failAwaited();
    }

    private void failAwaited() {
        List.copyOf(awaited).forEach(outcome -> outcome.tryFail(cause()));
    }

    private Throwable cause() {
        return ended.future().failed() ? ended.future().cause() : Causes.passing("the connection was closed");
    }

    boolean isEnded() {
        return ended.future().isComplete();
    }

    Future<Void> ended() {
        return ended.future();
    }

    /** It waits for the next turn of the event loop, by when what this turn wrote has been flushed. */
    Future<Void> release() {
        return Future.future(done -> eventLoop.runOnContext(unused -> {
            released = true;
            while (!held.isEmpty()) {
                held.remove().run();
            }
            done.complete();
        }));
    }

    Future<InetAddress> resolve(String host) {
        Promise<InetAddress> address = eventLoop.promise();
        eventLoop.owner().resolveAddress(host, address);
        return address.future();
    }

    <T> Future<T> offLoop(Callable<T> blocking) {
        return eventLoop.executeBlocking(blocking, false);
    }
}
