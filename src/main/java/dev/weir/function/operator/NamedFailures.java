package dev.weir.function.operator;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;

/** Puts a stream function's name on its failures, so that a dead letter says where it failed. */
public record NamedFailures(String name, Failures failures) implements Failures {
    @Override
    public void record(Event event, String cause) {
        failures.record(event, name + ": " + cause);
    }
}
