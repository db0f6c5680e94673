package dev.weir.streamql.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Expression.And;
import dev.weir.streamql.plan.Expression.Calculate;
import dev.weir.streamql.plan.Expression.Call;
import dev.weir.streamql.plan.Expression.Compare;
import dev.weir.streamql.plan.Expression.Constant;
import dev.weir.streamql.plan.Expression.Exists;
import dev.weir.streamql.plan.Expression.IsNull;
import dev.weir.streamql.plan.Expression.Not;
import dev.weir.streamql.plan.Expression.Or;
import dev.weir.streamql.plan.Expression.Slot;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.FilterStep;
import dev.weir.streamql.plan.Input.FunctionStep;
import dev.weir.streamql.plan.Input.Step;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.TableJoin;
import dev.weir.streamql.plan.Input.WindowStep;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.Selection;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;

/**
 * The shape of a query: all that decides what its state holds, and nothing else. Stored state is found
 * by a digest of this text, so the text for a given query must never change.
 */
final class Shapes {
    private static final int DIGEST_BYTES = 12;

    private Shapes() {}

    /** Empty for a query that keeps no state. */
    static String of(Input input, Selection selection) {
        if (selection.aggregates().isEmpty() && !keepsState(input)) {
            return "";
        }
        return form(
                "query",
                input(input),
                list(selection.aggregates()),
                list(selection.groupBy()),
                input.expiry().name());
    }

    static String digest(String shape) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(shape.getBytes(UTF_8)), 0, DIGEST_BYTES);
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static boolean keepsState(Input input) {
        return input instanceof TableJoin join
                ? keepsState(join.events())
                : !((StreamInput) input).steps().stream().allMatch(FilterStep.class::isInstance);
    }

    private static String input(Input input) {
        if (input instanceof TableJoin join) {
            return form("lookup", input(join.events()), lookup(join.lookup()), String.valueOf(join.keepsUnmatched()));
        }
        StreamInput stream = (StreamInput) input;
        return form(
                "stream",
                stream.stream().name(),
                attributes(stream.stream().attributes()),
                stream.steps().stream().map(Shapes::step).collect(joining(" ")));
    }

    private static String step(Step step) {
        if (step instanceof FilterStep filter) {
            return form("filter", expression(filter.condition()));
        }
        return step instanceof WindowStep window
                ? form("window", expression(window.call()), String.valueOf(window.expires()))
                : form("function", expression(((FunctionStep) step).call()));
    }

    private static String lookup(Lookup lookup) {
        return form(lookup.table().name(), attributes(lookup.table().attributes()), expression(lookup.condition()));
    }

    private static String attributes(List<Attribute> attributes) {
        return attributes.stream()
                .map(attribute -> attribute.name() + ":" + attribute.type().name())
                .collect(joining(" ", "(", ")"));
    }

    private static String list(List<? extends Expression> expressions) {
        StringJoiner list = new StringJoiner(" ", "(", ")");
        for (Expression expression : expressions) {
            list.add(expression(expression));
        }
        return list.toString();
    }

    private static String expression(Expression expression) {
        if (expression instanceof Constant constant) {
            // Doubles print differently from one Java to the next; their bits do not.
            String value = constant.value() instanceof Number number && Type.FLOAT.widensTo(constant.type())
                    ? Double.toHexString(number.doubleValue())
                    : String.valueOf(constant.value());
            return form(constant.type().name(), value.length() + ":" + value);
        }
        if (expression instanceof Slot slot) {
            return "$" + slot.index();
        }
        return expression instanceof Exists exists
                ? form("in", lookup(exists.lookup()))
                : operator(expression) + list(expression.operands());
    }

    private static String operator(Expression expression) {
        if (expression instanceof Call call) {
            return call.signature().name();
        }
        if (expression instanceof Calculate calculate) {
            return calculate.operator().symbol();
        }
        if (expression instanceof Compare compare) {
            return compare.operator().symbol();
        }
        if (expression instanceof And) {
            return "and";
        }
        if (expression instanceof Or) {
            return "or";
        }
        if (expression instanceof Not) {
            return "not";
        }
        return expression instanceof IsNull ? "null" : expression.type().name();
    }

    private static String form(String head, String... parts) {
        return head + "(" + String.join(" ", parts) + ")";
    }
}
