package dev.weir.engine.library;

import dev.weir.engine.event.Operator;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.plan.Input;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A signature together with what it does. Each factory runs once for each call in a worker. */
public sealed interface Definition {
    Signature signature();

    record OfScalar(Signature signature, Function<Arguments, Evaluator> factory) implements Definition {}

    record OfAggregate(Signature signature, BiFunction<Arguments, Input.Expiry, Aggregator.Plan> factory)
            implements Definition {}

    /** What the factory gives runs once for each partition key. */
    record OfWindow(Signature signature, Function<Arguments, Function<Site, Window>> factory) implements Definition {}

    record OfStream(Signature signature, Function<Arguments, Function<Site, Operator>> factory) implements Definition {}
}
