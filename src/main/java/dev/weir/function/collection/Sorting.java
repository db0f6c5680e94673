package dev.weir.function.collection;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Strict;
import dev.weir.streamql.declaration.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The orders of {@code list:sort}. */
final class Sorting {
    private static final Comparator<Object> ASCENDING = Sorting::compare;

    private Sorting() {}

    static Evaluator evaluator(Arguments arguments) {
        Containers.vet(arguments, 1, "a list");
        Consumer<List<Object>> order = switch (arguments.text(1).toUpperCase(Locale.ROOT)) {
            case "ASC" -> items -> items.sort(Comparator.nullsLast(ASCENDING));
            case "DESC" -> items -> items.sort(Comparator.nullsLast(ASCENDING.reversed()));
            case "REV" -> Collections::reverse;
            default -> throw arguments.invalid("the order must be 'ASC', 'DESC' or 'REV'");
        };
        return Strict.of(arguments, values -> {
            List<Object> items = new ArrayList<>(Containers.list(values[0]));
            order.accept(items);
            return items;
        });
    }

    private static int compare(Object left, Object right) {
        if (Type.of(left) == Type.of(right) && Type.of(left) != Type.OBJECT) {
            return left instanceof Number number && number.doubleValue() == 0 && ((Number) right).doubleValue() == 0
                    ? 0
                    : Values.compare(left, right);
        }
        if (left instanceof Number first && right instanceof Number second) {
            return isFinite(first) && isFinite(second)
                    ? exact(first).compareTo(exact(second))
                    : Double.compare(
                            isFinite(first) ? 0 : first.doubleValue(), isFinite(second) ? 0 : second.doubleValue());
        }
        throw new EventException(
                "cannot put " + Values.describe(left) + " and " + Values.describe(right) + " in order");
    }

    private static boolean isFinite(Number number) {
        return Type.of(number) == Type.OBJECT || Double.isFinite(number.doubleValue());
    }

    private static BigDecimal exact(Number number) {
        return number instanceof Double || number instanceof Float
                ? new BigDecimal(number.doubleValue())
                : new BigDecimal(number.toString());
    }
}
