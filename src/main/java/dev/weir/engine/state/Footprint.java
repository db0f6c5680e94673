package dev.weir.engine.state;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The objects that hold the state of one key. An event reaches them one through another, and waits for memory at
 * each. From a list they can all be fetched at once, for many keys, so that the waits overlap. It changes nothing.
 */
public final class Footprint {
    /** Keeps the compiler from dropping the reads as useless. */
    @SuppressWarnings("UnusedVariable")
    private static int sink;

    /** Those with packed events come first. */
    private final Deque<Object> objects = new ArrayDeque<>();

    /** Adds one object, but nothing that it refers to. */
    public void add(Object object) {
        objects.addLast(object);
    }

    void addPacked(PackedEvents events) {
        objects.addFirst(events);
    }

    public void addState(Scope scope) {
        add(scope);
        for (Cell cell = scope.firstCell(); cell != null; cell = cell.following) {
            cell.addTo(this);
        }
    }

    /** The list for {@link #fetch}, which is the former one if that is still true. An outdated list is only less useful. */
    public Object[] list(Object[] former) {
        Object[] listed = objects.toArray();
        return Arrays.equals(listed, former) ? former : listed;
    }

    /** Brings these objects into the processor's cache. */
    public static void fetchEach(@Nullable Object[] objects) {
        int read = 0;
        for (Object object : objects) {
            read += object instanceof Footprint ? 1 : 0;
        }
        sink = read;
    }

    /** Brings these lists' objects into the processor's cache, and both ends of their packed events. */
    public static void fetch(Object[][] lists) {
        fetchEach(lists);
        for (Object[] list : lists) {
            fetchEach(list);
        }
        int read = 0;
        for (Object[] list : lists) {
            for (int i = 0; i < list.length && list[i] instanceof PackedEvents events; i++) {
                read += events.readEnds();
            }
        }
        sink = read;
    }
}
