package dev.weir.function.common;

import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Arguments;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What is made from one argument before it can be used, such as a compiled pattern. A constant is prepared
 * when the worker is checked, and any other value whenever it differs from the one before.
 */
public final class Prepared<T> {
    private final Function<Object, T> maker;
    private @Nullable Object source;
    private @Nullable T made;

    private Prepared(Function<Object, T> maker) {
        this.maker = maker;
    }

    /** The maker throws {@link EventException} for a bad value. */
    public static <T> Prepared<T> of(Arguments arguments, int index, Function<Object, T> maker) {
        Prepared<T> prepared = new Prepared<>(maker);
        vet(arguments, index, prepared::from);
        return prepared;
    }

    public static <T> Prepared<T> ofText(Arguments arguments, int index, Function<String, T> maker) {
        return of(arguments, index, text -> maker.apply((String) text));
    }

    /** If the argument is a constant, refuses the worker where the check would fail each event. */
    public static void vet(Arguments arguments, int index, Consumer<Object> check) {
        try {
            arguments.literal(index).ifPresent(check);
        } catch (EventException bad) {
            throw arguments.invalid(EventException.describe(bad));
        }
    }

    public T from(Object value) {
        if (made == null || !value.equals(source)) {
            made = maker.apply(value);
            source = value;
        }
        return made;
    }
}
