package dev.weir.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.runtime.Settings;
import dev.weir.store.catalog.KeyCatalog;
import dev.weir.streamql.plan.Sha256;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The administrator's API key: the one in {@code WEIR_API_KEY}, or else one made at the first start. */
@Singleton
public class AdminKey {
    private static final String ID = "admin";
    private static final String SCHEME = "apikey ";
    private static final int SECRET_BYTES = 24;

    private final KeyCatalog catalog;
    private final String wakeHash;
    private volatile String hash = "";

    AdminKey(KeyCatalog catalog, Settings settings) {
        this.wakeHash = settings.wakeKey()
                .map(String::strip)
                .filter(key -> !key.isEmpty())
                .map(AdminKey::hash)
                .orElse("");
        this.catalog = catalog;
    }

    /** Gives the key if it has just been made. It cannot be had again: only its hash is stored. */
    public Uni<Optional<String>> load() {
        String given = requireNonNullElse(System.getenv("WEIR_API_KEY"), "").strip();
        if (!given.isEmpty()) {
            hash = hash(given);
            return Uni.createFrom().item(Optional.empty());
        }
        // Macrometa's clients take the tenant from the part before the first dot.
        String fresh = "weir." + ID + "." + newSecret();
        return catalog.hashOrStore(ID, hash(fresh)).map(stored -> {
            hash = stored;
            return Optional.of(fresh).filter(key -> hash(key).equals(stored));
        });
    }

    static String newSecret() {
        byte[] secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        return HexFormat.of().formatHex(secret);
    }

    /** Throws unless the {@code Authorization} header holds the key. */
    void require(@Nullable String authorization) {
        boolean given = authorization != null && authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length());
        if (authorization == null
                || !given
                || !is(authorization.substring(SCHEME.length()).strip())) {
            throw ApiException.unauthorized(
                    "apikey", given ? "the API key is wrong" : "send the API key as 'Authorization: apikey KEY'");
        }
    }

    boolean is(String key) {
        return hashesTo(key, hash);
    }

    /** Whether it is the lesser key in {@code WEIR_WAKE_KEY}. */
    boolean wakes(String key) {
        return hashesTo(key, wakeHash);
    }

    private static boolean hashesTo(String key, String wanted) {
        return MessageDigest.isEqual(hash(key).getBytes(UTF_8), wanted.getBytes(UTF_8));
    }

    /** A made key is long and random, so a fast hash is enough. */
    static String hash(String key) {
        return HexFormat.of().formatHex(Sha256.of(key));
    }
}
