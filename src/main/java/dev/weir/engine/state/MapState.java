package dev.weir.engine.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A scope of state for each key. Keys are values of Stream QL types, and may be null unless the map is
 * sorted. A write holds only the keys removed and the entries changed since the last.
 */
public final class MapState<V> extends Cell {
    public interface Builder<V> {
        V build(@Nullable Object key, Scope scope);
    }

    private final Scope owner;
    private final Builder<V> builder;
    private final Map<@Nullable Object, Entry> entries;

    /** A new entry joins this when it is made, so replaying these keeps the order of insertion. */
    private final Set<Entry> changedEntries = new LinkedHashSet<>();

    private final List<@Nullable Object> removedKeys = new ArrayList<>();

    MapState(Scope owner, @Nullable Comparator<Object> order, Builder<V> builder) {
        super(owner);
        this.owner = owner;
        this.builder = builder;
        this.entries = order == null ? new LinkedHashMap<>() : new TreeMap<>(order);
    }

    private final class Entry extends Scope {
        final @Nullable Object key;
        final V value;
        boolean stored;
        boolean removed;

        Entry(@Nullable Object key) {
            super(owner);
            this.key = key;
            this.value = builder.build(key, this);
        }

        @Override
        void onChange() {
            if (!removed) {
                changedEntries.add(this);
                MapState.this.touch();
            }
        }
    }

    public int size() {
        return entries.size();
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    public @Nullable V find(@Nullable Object key) {
        Entry entry = entries.get(key);
        return entry == null ? null : entry.value;
    }

    /** The entry for the key, which is made if there is none. */
    public V obtain(@Nullable Object key) {
        Entry entry = entries.get(key);
        if (entry == null) {
            entry = new Entry(key);
            entries.put(key, entry);
            entry.touch();
            entry.start();
        }
        return entry.value;
    }

    /** Removes the entry, if there is one, and cancels its timers. */
    public void remove(@Nullable Object key) {
        Entry entry = entries.remove(key);
        if (entry != null) {
            forget(entry);
        }
    }

    public void clear() {
        entries.values().forEach(this::forget);
        entries.clear();
    }

    /** The first key in the map's order. The map must not be empty. */
    public @Nullable Object firstKey() {
        return entries.keySet().iterator().next();
    }

    /** A view of the keys, in order. */
    public Set<@Nullable Object> keys() {
        return Collections.unmodifiableSet(entries.keySet());
    }

    /** The action must not add or remove entries. */
    public void forEach(BiConsumer<@Nullable Object, V> action) {
        entries.forEach((key, entry) -> action.accept(key, entry.value));
    }

    private void forget(Entry entry) {
        entry.removed = true;
        entry.discard();
        changedEntries.remove(entry);
        if (entry.stored) {
            removedKeys.add(entry.key);
            touch();
        }
    }

    @Override
    void write(Encoder encoder, boolean whole) {
        encoder.values(whole ? new Object[0] : removedKeys.toArray());
        Collection<Entry> written = whole ? entries.values() : changedEntries;
        encoder.number(written.size());
        for (Entry entry : written) {
            entry.write(encoder.value(entry.key), whole);
            entry.stored = true;
        }
        removedKeys.clear();
        changedEntries.clear();
    }

    @Override
    void read(Decoder decoder) {
        for (Object key : decoder.values()) {
            requireNonNull(entries.remove(key)).discard();
        }
        for (int left = decoder.count(); left > 0; left--) {
            Entry entry = entries.computeIfAbsent(decoder.value(), Entry::new);
            entry.read(decoder);
            entry.stored = true;
        }
    }

    @Override
    void restored() {
        entries.values().forEach(Scope::restored);
    }

    @Override
    void discard() {
        entries.values().forEach(Scope::discard);
    }
}
