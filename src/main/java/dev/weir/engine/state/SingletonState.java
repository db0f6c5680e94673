package dev.weir.engine.state;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What a {@link MapState} would be if its only key were null, and stored just as that would be. */
final class SingletonState<V> extends Cell implements KeyedState<V> {
    private final MapState.Builder<V> builder;
    private @Nullable Entry entry;

    /** The entry as of the last write is the present one, or has been removed, or there was none. */
    private boolean storedIsPresent;

    private boolean storedIsRemoved;

    SingletonState(Scope owner, MapState.Builder<V> builder) {
        super(owner);
        this.builder = builder;
    }

    private final class Entry extends Scope {
        final V value;

        Entry() {
            super(owner);
            this.value = builder.build(null, this);
        }

        @Override
        void onChange() {
            if (entry == this) {
                SingletonState.this.touch();
            }
        }
    }

    @Override
    public int size() {
        return entry == null ? 0 : 1;
    }

    @Override
    public V obtain(@Nullable Object key) {
        Entry present = entry;
        if (present == null) {
            present = new Entry();
            entry = present;
            present.touch();
            present.start();
        }
        return present.value;
    }

    @Override
    public void remove(@Nullable Object key) {
        discard();
        entry = null;
        if (storedIsPresent) {
            storedIsPresent = false;
            storedIsRemoved = true;
            touch();
        }
    }

    @Override
    public void clear() {
        remove(null);
    }

    @Override
    public void deriveBy(Runnable rebuilder) {
        markDerived();
        owner.afterRestore(() -> {
            clear();
            rebuilder.run();
        });
    }

    @Override
    public void forEach(BiConsumer<@Nullable Object, V> action) {
        if (entry != null) {
            action.accept(null, entry.value);
        }
    }

    @Override
    void write(Encoder encoder, boolean whole) {
        if (storedIsRemoved && !whole) {
            encoder.number(1).value(null);
        } else {
            encoder.number(0);
        }
        if (entry != null && (whole || entry.isChanged())) {
            entry.write(encoder.number(1).value(null), whole);
        } else {
            encoder.number(0);
        }
        storedIsPresent = entry != null;
        storedIsRemoved = false;
    }

    @Override
    void read(Decoder decoder) {
        if (decoder.values().length > 0) {
            discard();
            entry = null;
        }
        if (decoder.count() > 0) {
            decoder.value();
            entry = entry == null ? new Entry() : entry;
            entry.read(decoder);
        }
        storedIsPresent = entry != null;
    }

    @Override
    void addTo(Footprint footprint) {
        super.addTo(footprint);
        if (entry != null) {
            footprint.addState(entry);
            footprint.add(entry.value);
        }
    }

    @Override
    void restored() {
        if (entry != null) {
            entry.restored();
        }
    }

    @Override
    void discard() {
        if (entry != null) {
            entry.discard();
        }
    }
}
