package dev.weir.connector.kafka;

import dev.weir.connector.source.GroupSource;
import dev.weir.connector.source.GroupSource.Portion;
import dev.weir.connector.source.Source;
import io.smallrye.mutiny.Uni;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A worker that is not split, as a member of a group: one receiver takes all its portions. It is for one thread. */
final class SoleMember implements GroupSource.Member, Source.Receiver {
    private final Source.Receiver receiver;
    /** With those that are on their way, since a receiver commits in order or not at all. */
    private final Map<String, String> bookmarks;

    SoleMember(Source.Receiver receiver) {
        this.receiver = receiver;
        this.bookmarks = new HashMap<>(receiver.bookmarks());
    }

    @Override
    public Uni<List<Source.Receiver>> take(List<Portion> portions) {
        return Uni.createFrom().item(Collections.nCopies(portions.size(), this));
    }

    @Override
    public Map<String, String> bookmarks() {
        return bookmarks;
    }

    @Override
    public void connected() {
        receiver.connected();
    }

    @Override
    public Uni<Void> commit(List<Source.Received> messages, Map<String, String> moved) {
        bookmarks.putAll(moved);
        return receiver.commit(messages, moved);
    }
}
