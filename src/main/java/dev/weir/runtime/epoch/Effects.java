package dev.weir.runtime.epoch;

import dev.weir.connector.http.Responder;
import dev.weir.store.worker.Checkpoints;
import dev.weir.store.worker.DeadLetters;
import dev.weir.store.worker.DeadLetters.DeadLetter;
import dev.weir.store.worker.Outbox;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one epoch did, apart from its table writes. */
final class Effects {
    final List<Outbox.Addition> outbox = new ArrayList<>();
    final List<DeadLetter> deadLetters = new ArrayList<>();
    final List<Responder.Reply> replies = new ArrayList<>();
    long rows;
    byte @Nullable [] checkpoint;
    boolean isSnapshot;

    Uni<Void> write(SqlClient client, long worker, long position) {
        Uni<Void> written =
                Outbox.add(client, worker, outbox).chain(() -> DeadLetters.add(client, worker, deadLetters));
        byte[] state = checkpoint;
        if (state == null) {
            return written;
        }
        return written.chain(() -> isSnapshot
                ? Checkpoints.replaceAll(client, worker, position, state)
                : Checkpoints.addDelta(client, worker, position, state));
    }
}
