package dev.weir.format.schema;

import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.EventException;
import java.util.ArrayList;
import java.util.List;

/**
 * The way through one record. It knows which field an error is about, and it holds the limits: a few bytes can claim
 * any number of nulls or empty records, so the length of a message alone bounds nothing.
 */
final class Walk {
    static final int MOST_DEPTH = 100;

    private static final int MOST_VALUES = 1_000_000;
    private static final int FREE_VALUES = 10_000;
    private static final int VALUES_PER_BYTE = 8;
    private static final int LONGEST_PATH = 200;

    /** Names of fields, and positions in lists. */
    private final List<Object> path = new ArrayList<>();

    private final long mostValues;
    private long values;

    private Walk(long mostValues) {
        this.mostValues = mostValues;
    }

    static Walk reading(int bytes) {
        return new Walk(Math.min(MOST_VALUES, FREE_VALUES + (long) VALUES_PER_BYTE * bytes));
    }

    static Walk writing() {
        return new Walk(MOST_VALUES);
    }

    void count(int more) {
        values += more;
        if (values > mostValues) {
            throw new EventException("the message holds more than " + mostValues + " values, the limit for its size");
        }
    }

    void enter(Object step) {
        if (path.size() == MOST_DEPTH) {
            throw new EventException("the message is nested more than " + MOST_DEPTH + " deep");
        }
        count(1);
        path.add(step);
    }

    void leave() {
        path.remove(path.size() - 1);
    }

    /** The cause, after the field that was entered and never left. */
    String explain(String cause) {
        String place = path.stream()
                .map(step -> step instanceof Integer ? "[" + step + "]" : "." + step)
                .collect(joining());
        if (place.isEmpty()) {
            return cause;
        }
        return "field '" + (place.length() > LONGEST_PATH ? place.substring(1, LONGEST_PATH) + "…" : place.substring(1))
                + "': " + cause;
    }
}
