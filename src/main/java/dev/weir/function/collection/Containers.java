package dev.weir.function.collection;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Declaration;
import dev.weir.engine.library.Definition;
import dev.weir.function.common.Strict;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Arguments that must be lists or maps, which the type {@code object} cannot promise. */
final class Containers {
    static final Parameter VALUE = Parameter.any("value");
    static final Parameter FALLBACK = Parameter.any("fallback").optional();

    private Containers() {}

    static List<?> list(@Nullable Object value) {
        if (value instanceof Collection<?> items) {
            return items instanceof List<?> list ? list : new ArrayList<>(items);
        }
        throw new EventException("expected a list but got " + Values.describe(value));
    }

    static Map<?, ?> map(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map;
        }
        throw new EventException("expected a map but got " + Values.describe(value));
    }

    /** Refuses a call in which one of the first so many arguments has a type that is never the wanted container. */
    static void vet(Arguments arguments, int count, String wanted) {
        for (int i = 0; i < count; i++) {
            if (arguments.type(i) != Type.OBJECT) {
                throw arguments.invalid("argument " + (i + 1) + " must be " + wanted + ", but this is "
                        + arguments.type(i).described());
            }
        }
    }

    /**
     * A function that gives null for any null but that of a {@link #VALUE} or a {@link #FALLBACK}. Its
     * first parameters that take only objects are the containers.
     */
    static Definition function(Declaration declaration, String wanted, Strict.Body body, Parameter... parameters) {
        int containers = (int) Stream.of(parameters)
                .takeWhile(parameter -> parameter.types().equals(List.of(Type.OBJECT)))
                .count();
        return declaration.takes(parameters).scalar(arguments -> {
            vet(arguments, containers, wanted);
            return Strict.except(
                    arguments, index -> parameters[index].equals(VALUE) || parameters[index].equals(FALLBACK), body);
        });
    }
}
