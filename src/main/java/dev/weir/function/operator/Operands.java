package dev.weir.function.operator;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Evaluator;

/** The values of arguments that a stream function cannot do without. */
public final class Operands {
    private Operands() {}

    /** Fails the event if the value is null. */
    public static Object required(Evaluator operand, Event event, String name) {
        Object value = operand.evaluate(event);
        if (value == null) {
            throw new EventException(name + " is null");
        }
        return value;
    }

    /** Fails the event unless the value is a number whose square can be summed without overflow. */
    public static double measure(Evaluator operand, Event event, String name) {
        double value = ((Number) required(operand, event, name)).doubleValue();
        if (Double.isNaN(value) || Math.abs(value) > 1e100) {
            throw new EventException(name + " must be from -1e100 to 1e100, but is " + Values.text(value));
        }
        return value;
    }
}
