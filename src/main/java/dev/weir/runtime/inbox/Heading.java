package dev.weir.runtime.inbox;

import dev.weir.engine.event.EventException;
import dev.weir.engine.state.Decoder;
import dev.weir.engine.state.Encoder;
import dev.weir.format.FieldValues;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.StreamPlan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What stored events are: the stream or table that they belong to, and its attributes when they were
 * stored. With it, they can be read by a later definition of the worker.
 */
public record Heading(String origin, List<Attribute> attributes) {
    public static Heading of(StreamPlan stream) {
        return new Heading(stream.name(), stream.attributes());
    }

    static Heading read(Decoder decoder) {
        String origin = decoder.text();
        List<Attribute> attributes = new ArrayList<>();
        for (int left = decoder.count(); left > 0; left--) {
            attributes.add(new Attribute(decoder.text(), Type.valueOf(decoder.text())));
        }
        return new Heading(origin, attributes);
    }

    Encoder write(Encoder encoder) {
        encoder.value(origin).number(attributes.size());
        attributes.forEach(attribute ->
                encoder.value(attribute.name()).value(attribute.type().name()));
        return encoder;
    }

    /** The values under other attributes, by name. A new attribute is null, and a misfit is an {@link EventException}. */
    public @Nullable Object[] fit(@Nullable Object[] values, List<Attribute> wanted) {
        if (attributes.equals(wanted)) {
            return values;
        }
        @Nullable Object[] fitted = new Object[wanted.size()];
        for (int i = 0; i < fitted.length; i++) {
            Attribute attribute = wanted.get(i);
            int stored = Attribute.indexOf(attributes, attribute.name());
            try {
                fitted[i] = stored < 0 ? null : FieldValues.typed(values[stored], attribute.type());
            } catch (EventException misfit) {
                throw new EventException(
                        "attribute '" + attribute.name() + "' has changed its type: " + misfit.getMessage());
            }
        }
        return fitted;
    }
}
