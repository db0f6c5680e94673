package dev.weir.streamql.declaration;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One way to call a function or a window. Overloads share a name, and the first that fits is taken.
 * Names match in any letter case.
 */
public record Signature(
        Kind kind,
        String name,
        List<String> aliases,
        String description,
        List<Parameter> parameters,
        Result result,
        Set<Trait> traits) {
    public enum Kind {
        SCALAR,
        AGGREGATE,
        WINDOW,
        /** Written {@code Stream#name(…)}. */
        STREAM
    }

    public enum Trait {
        /** The same arguments may give another result at another time. */
        VOLATILE,
        /** An aggregate that outlives its window. */
        FOREVER,
        /** A window that starts afresh with each batch. */
        TUMBLING,
        /** A tumbling window whose batches have a start and an end in time. */
        PERIODIC,
        /** A window whose events never expire. */
        LASTING,
        /** A window whose first argument is the text of a condition on what it holds. */
        CONDITIONAL,
        /** A function that reads a bound of the batch, which the checker passes as its argument. */
        BOUND,
        /** A function that uses the cache table. */
        CACHED,
        /** A function that keeps state in the worker. */
        REMEMBERING,
        /** A window whose events may leave in another order than they came. */
        UNORDERED,
        /** It keeps something for every key that it ever saw. */
        UNBOUNDED
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public List<String> names() {
        return Stream.concat(Stream.of(name), aliases.stream()).toList();
    }

    @Override
    public String toString() {
        return name + parameters.stream().map(Parameter::toString).collect(joining(", ", "(", ")"));
    }
}
