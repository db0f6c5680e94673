package dev.weir.streamql.check;

import static java.util.stream.Collectors.joining;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Expression.And;
import dev.weir.streamql.plan.Expression.Calculate;
import dev.weir.streamql.plan.Expression.Call;
import dev.weir.streamql.plan.Expression.Captured;
import dev.weir.streamql.plan.Expression.Compare;
import dev.weir.streamql.plan.Expression.Constant;
import dev.weir.streamql.plan.Expression.Derive;
import dev.weir.streamql.plan.Expression.Exists;
import dev.weir.streamql.plan.Expression.IsNull;
import dev.weir.streamql.plan.Expression.Not;
import dev.weir.streamql.plan.Expression.Or;
import dev.weir.streamql.plan.Expression.Slot;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.FilterStep;
import dev.weir.streamql.plan.Input.FunctionStep;
import dev.weir.streamql.plan.Input.PatternInput;
import dev.weir.streamql.plan.Input.Side;
import dev.weir.streamql.plan.Input.Step;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.StreamJoin;
import dev.weir.streamql.plan.Input.TableJoin;
import dev.weir.streamql.plan.Input.WindowStep;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.NamedWindow;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.PartitionPlan;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.plan.Sha256;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.syntax.QuerySyntax;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a query: all that decides what its state holds, and nothing else. Stored state is found
 * by a digest of this text, so the text for a given query must never change.
 */
final class Shapes {
    private static final int DIGEST_BYTES = 12;

    private Shapes() {}

    static String key(String name, String shape) {
        return name + "@" + digest(shape);
    }

    /** Empty for a query that keeps no state. */
    static String ofQuery(QueryPlan query, @Nullable PartitionPlan partition) {
        Selection selection = query.selection();
        QuerySyntax.Rate rate = query.rate();
        if (selection.aggregates().isEmpty() && rate == null && !keepsState(query.input())) {
            return "";
        }
        return form(
                        "query",
                        input(query.input()),
                        list(selection.aggregates()),
                        list(selection.groupBy()),
                        query.input().expiry().name())
                + (rate == null
                        ? ""
                        : form(
                                "rate",
                                rate.mode().name(),
                                rate.every() + (rate.byTime() ? "ms" : ""),
                                list(selection.columns())))
                + (partition == null ? "" : ofPartition(partition.keys().values()));
    }

    static String ofPartition(Collection<PartitionPlan.Key> keys) {
        return form(
                "partition",
                keys.stream()
                        .map(key -> form(
                                key.stream().name(),
                                key.value() == null
                                        ? key.ranges().stream()
                                                .map(range -> form(range.label(), expression(range.condition())))
                                                .collect(joining(" "))
                                        : expression(key.value())))
                        .toArray(String[]::new));
    }

    static String ofWindow(List<Attribute> attributes, WindowStep window) {
        return form("named", attributes(attributes), step(window));
    }

    static String ofTrigger(OptionalLong interval, Optional<Option> cron) {
        return form(
                "trigger",
                Long.toString(interval.orElse(0)),
                cron.map(Option::value).orElse(""));
    }

    static String ofAggregation(StreamInput input, @Nullable Expression timestamp, Selection selection) {
        return form(
                "aggregation",
                input(input),
                timestamp == null ? "" : expression(timestamp),
                attributes(selection.attributes()),
                list(selection.columns()),
                list(selection.aggregates()),
                list(selection.groupBy()));
    }

    static String digest(String shape) {
        return HexFormat.of().formatHex(Sha256.of(shape), 0, DIGEST_BYTES);
    }

    private static boolean keepsState(Input input) {
        return input instanceof TableJoin join
                ? keepsState(join.events())
                : !(input instanceof StreamInput stream
                        && stream.steps().stream().allMatch(FilterStep.class::isInstance));
    }

    private static String input(Input input) {
        if (input instanceof TableJoin join) {
            return form("lookup", input(join.events()), lookup(join.lookup()), String.valueOf(join.keepsUnmatched()));
        }
        if (input instanceof StreamJoin join) {
            return form("join", side(join.left()), side(join.right()), expression(join.condition()));
        }
        if (input instanceof PatternInput pattern) {
            return pattern(pattern);
        }
        StreamInput stream = (StreamInput) input;
        return form(
                "stream",
                stream(stream.stream()),
                stream.steps().stream().map(Shapes::step).collect(joining(" ")));
    }

    private static String stream(StreamPlan stream) {
        NamedWindow window = stream.window();
        return stream.name() + " " + attributes(stream.attributes())
                + (window == null ? "" : form(window.kinds().name(), window.stateKey()));
    }

    private static String side(Side side) {
        return form(
                "side", input(side.events()), String.valueOf(side.triggers()), String.valueOf(side.keepsUnmatched()));
    }

    private static String pattern(PatternInput pattern) {
        return form(
                pattern.consecutive() ? "sequence" : "pattern",
                pattern.nodes().stream()
                        .map(node -> form(
                                node.absent() ? "not" : "event",
                                stream(node.stream()),
                                expression(node.condition()),
                                node.least() + ":" + node.most(),
                                Long.toString(node.waiting().orElse(0))))
                        .collect(joining(" ")),
                pattern.stages().stream()
                        .map(stage -> (stage.needsAll() ? "all" : "any")
                                + stage.nodes().size())
                        .collect(joining(" ")),
                pattern.repeats().stream()
                        .map(repeat -> repeat.first() + ":" + repeat.last())
                        .collect(joining(" ")),
                Long.toString(pattern.within().orElse(0)));
    }

    private static String step(Step step) {
        if (step instanceof FilterStep filter) {
            return form("filter", expression(filter.condition()));
        }
        return step instanceof WindowStep window
                ? form(
                        "window",
                        expression(window.call()),
                        String.valueOf(window.expires()),
                        String.valueOf(window.stampsBounds()))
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
        if (expression instanceof Captured captured) {
            return form("captured", String.valueOf(captured.position()), Integer.toString(captured.attribute()));
        }
        if (expression instanceof Derive derive) {
            return derive.name();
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
