package dev.weir.streamql.declaration;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a call gives. */
public sealed interface Result {
    Result SHARED = new Shared();
    Result NOTHING = adding();

    static Result of(Type type) {
        return new Fixed(type);
    }

    static Result adding(Attribute... attributes) {
        return new Added(
                Stream.of(attributes).map(Attribute::toString).collect(joining(", ")), types -> List.of(attributes));
    }

    record Fixed(Type type) implements Result {}

    /** The type of the shared parameters. */
    record Shared() implements Result {}

    /** The type whose name is the constant argument at this position. */
    record NamedBy(int argument) implements Result {}

    /** The attributes that a stream function adds to each event, given the types of its arguments. */
    record Added(String description, Function<List<Type>, List<Attribute>> attributes) implements Result {}
}
