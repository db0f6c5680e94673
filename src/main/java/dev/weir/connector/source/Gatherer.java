package dev.weir.connector.source;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Commits messages that come one at a time. Those that arrive during one commit share the next, and once that is
 * full their connections are read no further. It is for one event loop.
 */
public final class Gatherer {
    private static final int MOST_BYTES = 512 * 1024;
    /** What a message counts for besides its body and properties, so that empty ones fill a commit too. */
    private static final int OVERHEAD = 128;

    /** Stops and restarts the reading of one connection. What has been read already may still arrive. */
    public interface Valve {
        void pause();

        void resume();
    }

    private final Context eventLoop;
    private final Source.Receiver receiver;
    private final Runnable onFailure;
    private final List<Source.Received> messages = new ArrayList<>();
    private final Map<String, String> bookmarks = new HashMap<>();
    private final Set<Valve> paused = new HashSet<>();
    private long bytes;
    private Future<Void> lastCommit = Future.succeededFuture();
    private boolean gathering;
    private boolean closed;

    /** After one commit has failed there is no other, so what is committed has no gap. */
    public Gatherer(Context eventLoop, Source.Receiver receiver, Runnable onFailure) {
        this.eventLoop = eventLoop;
        this.receiver = receiver;
        this.onFailure = onFailure;
    }

    /** What it gives completes when the message is committed, and in the order of the calls. */
    public Future<Void> add(Source.Received message, Valve connection) {
        if (!closed) {
            messages.add(message);
            bytes += size(message);
        }
        if ((closed || bytes >= MOST_BYTES) && paused.add(connection)) {
            connection.pause();
        }
        return nextCommit();
    }

    private static long size(Source.Received message) {
        long size = OVERHEAD + (long) message.body().length;
        for (String property : message.properties().values()) {
            size += property.length();
        }
        return size;
    }

    /** The bookmark commits together with the messages that are added in the same turn of the event loop. */
    public Future<Void> mark(String name, String value) {
        if (!closed) {
            bookmarks.put(name, value);
        }
        return nextCommit();
    }

    /** Takes nothing more. What it gives has the outcome of committing all that it took. */
    public Future<Void> close() {
        closed = true;
        return lastCommit;
    }

    private Future<Void> nextCommit() {
        if (closed) {
            return Future.failedFuture("the source has stopped");
        }
        if (!gathering) {
            gathering = true;
            lastCommit = lastCommit
                    .compose(unused -> Future.<Void>future(nextTurn -> eventLoop.runOnContext(nextTurn::complete)))
                    .compose(unused -> commit())
                    .onFailure(failure -> onFailure.run());
        }
        return lastCommit;
    }

    private Future<Void> commit() {
        Uni<Void> committed = receiver.commit(List.copyOf(messages), Map.copyOf(bookmarks));
        messages.clear();
        bookmarks.clear();
        bytes = 0;
        gathering = false;
        List<Valve> waiting = List.copyOf(paused);
        paused.clear();
        waiting.forEach(Valve::resume);
        return Future.fromCompletionStage(committed.subscribeAsCompletionStage(), eventLoop);
    }
}
