package dev.weir.runtime.epoch;

import dev.weir.connector.http.Responder;
import dev.weir.engine.state.Checkpointer;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.stream.Downstream;
import dev.weir.runtime.stream.Publications;
import dev.weir.runtime.stream.StreamMessage;
import dev.weir.store.Series;
import dev.weir.store.log.Logs;
import dev.weir.store.log.Offset;
import dev.weir.store.worker.Checkpoints;
import dev.weir.store.worker.DeadLetters;
import dev.weir.store.worker.DeadLetters.DeadLetter;
import dev.weir.store.worker.Outbox;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What one epoch did, apart from its table writes. */
final class Effects {
    /** The entries that it ran. */
    final List<Logs.Entry> entries = new ArrayList<>();

    final List<Outbox.Addition> outbox = new ArrayList<>();
    final List<DeadLetter> deadLetters = new ArrayList<>();
    final List<Responder.Reply> replies = new ArrayList<>();
    final Publications publications = new Publications();

    /** What the sinks of the epoch could not take, on its way through the inbox to a fault stream. */
    final List<Arrival> faults = new ArrayList<>();

    long rows;
    Optional<Checkpointer.Checkpoint> checkpoint = Optional.empty();

    /** The size of the events that it holds for the sinks and the dead letters. */
    long bytes;

    void add(Outbox.Addition addition) {
        outbox.add(addition);
        bytes += addition.event().length;
    }

    void add(DeadLetter letter) {
        deadLetters.add(letter);
        bytes += letter.event().length + letter.cause().length();
    }

    void add(String stream, StreamMessage message) {
        publications.add(stream, message);
        bytes += message.size();
    }

    Offset end() {
        return entries.get(entries.size() - 1).offset();
    }

    /** Sends its own rows with the statement that moves the inbox on. The logs come last, since others wait for them until the commit. */
    Uni<Void> write(SqlClient client, long worker, Inbox inbox, Uni<?> advance) {
        return Series.together(List.of(
                        advance,
                        Outbox.add(client, worker, outbox),
                        DeadLetters.add(client, worker, deadLetters),
                        writeCheckpoint(client, worker)))
                .chain(() -> publications.write(client))
                .chain(() -> inbox.appendWithin(client, faults));
    }

    private Uni<Void> writeCheckpoint(SqlClient client, long worker) {
        return checkpoint
                .map(taken -> taken.isSnapshot()
                        ? Checkpoints.replaceAll(client, worker, end().position(), taken.data())
                        : Checkpoints.addDelta(client, worker, end().position(), taken.data()))
                .orElseGet(Uni.createFrom()::voidItem);
    }

    /** Tells whoever reads what it has committed to logs. */
    void announce(Downstream downstream, Inbox inbox) {
        downstream.committed(publications);
        if (!faults.isEmpty()) {
            inbox.reader().wake();
        }
    }
}
