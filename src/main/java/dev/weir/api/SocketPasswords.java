package dev.weir.api;

import dev.weir.store.catalog.OneTimePasswords;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One-time passwords, for the WebSocket clients that cannot send a header. Each is good on any instance. */
@Singleton
class SocketPasswords {
    private static final Duration LIFE = Duration.ofMinutes(5);

    private final Pool pool;
    private final AdminKey key;

    SocketPasswords(Pool pool, AdminKey key) {
        this.pool = pool;
        this.key = key;
    }

    Uni<String> make() {
        String password = AdminKey.newSecret();
        return OneTimePasswords.add(pool, AdminKey.hash(password), LIFE).replaceWith(password);
    }

    /** Fails unless the request has a password that is good, or else the key. */
    Uni<Void> require(Optional<String> password, @Nullable String authorization) {
        if (password.isEmpty()) {
            return Uni.createFrom().voidItem().invoke(() -> key.require(authorization));
        }
        return OneTimePasswords.spend(pool, AdminKey.hash(password.get()))
                .invoke(good -> {
                    if (!good) {
                        throw ApiException.unauthorized(
                                "apikey",
                                "the one-time password is wrong, used or expired; get another from "
                                        + ConnectingResource.PASSWORD);
                    }
                })
                .replaceWithVoid();
    }
}
