package dev.weir.pipeline.message;

import dev.weir.engine.event.EventException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Gathers messages, within the limits of what one input message may become. It is for one thread at a time. */
public final class Batch {
    public static final int MOST_PARTS = 100_000;
    private static final int MOST_BYTES = 32 * 1024 * 1024;

    private final List<Part> parts = new ArrayList<>();
    private long bytes;

    /** Throws {@link EventException} past a limit. */
    public void add(Part part) {
        bytes += part.size();
        if (parts.size() == MOST_PARTS || bytes > MOST_BYTES) {
            throw new EventException("one message would become more than " + MOST_PARTS + " messages or 32 MB");
        }
        parts.add(part);
    }

    public void addAll(List<Part> more) {
        more.forEach(this::add);
    }

    public List<Part> parts() {
        return Collections.unmodifiableList(parts);
    }
}
