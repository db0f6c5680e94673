package dev.weir.store.catalog;

import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** API keys. Only their hashes are stored. */
@Singleton
public class KeyCatalog {
    private final Sessions sessions;

    KeyCatalog(Sessions sessions) {
        this.sessions = sessions;
    }

    /** The hash stored under the id. If there is none yet, this one is stored. */
    public Uni<String> hashOrStore(String id, String hash) {
        ApiKeyEntity fresh = new ApiKeyEntity();
        fresh.id = id;
        fresh.secretHash = hash;
        return sessions.inTransaction(session -> session.find(ApiKeyEntity.class, id)
                        .onItem()
                        .ifNull()
                        .switchTo(() -> session.persist(fresh).replaceWith(fresh)))
                // Another instance may have stored its own in between.
                .onFailure()
                .retry()
                .atMost(1)
                .map(key -> key.secretHash);
    }
}
