package dev.weir.engine.expression;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What an index holds under each {@link IndexKey}. Keys mostly come again, so a bucket that empties stays until the
 * empty ones are the greater part.
 */
public final class Buckets<B extends Buckets.Bucket> {
    private static final int FEW_KEYS = 16;

    public interface Bucket {
        boolean isEmpty();
    }

    private final Supplier<B> maker;
    private Map<Object, B> byKey = new HashMap<>();

    /** An index with no equalities has one bucket, and needs no map. */
    private @Nullable B ofAll;

    private int held;

    public Buckets(Supplier<B> maker) {
        this.maker = maker;
    }

    public @Nullable B find(@Nullable Object key) {
        return key == IndexKey.ALL ? ofAll : byKey.get(key);
    }

    /** The bucket that the caller is about to add one item to. */
    public B forAdding(Object key) {
        held++;
        B bucket = find(key);
        if (bucket == null) {
            bucket = maker.get();
            if (key == IndexKey.ALL) {
                ofAll = bucket;
            } else {
                byKey.put(key, bucket);
            }
        }
        return bucket;
    }

    /** The caller has taken one item out of a bucket. */
    public void removed() {
        if (byKey.size() > 2 * --held + FEW_KEYS) {
            byKey.values().removeIf(Bucket::isEmpty);
            // A table never shrinks, and each later sweep would walk all of it.
            byKey = new HashMap<>(byKey);
        }
    }
}
