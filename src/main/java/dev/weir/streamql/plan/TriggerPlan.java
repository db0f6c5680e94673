package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A stream of events that the clock makes: every so many milliseconds, by a cron expression, or else once at the start. */
public record TriggerPlan(String name, String stateKey, OptionalLong interval, Optional<Option> cron) {
    public static final List<Attribute> ATTRIBUTES = List.of(new Attribute("triggered_time", Type.LONG));
}
