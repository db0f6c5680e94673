package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.AggregationPlan;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Granularity;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.Timestamps;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.EventKinds;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.Statement.AggregationSyntax;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** Checks the definition of a named aggregation, and designs the table that holds it. */
final class AggregationDefinitions {
    private static final OptionDeclaration STORE = OptionDeclaration.choice("store.type", "", "database", "c8db");
    private static final OptionDeclaration PURGES = OptionDeclaration.flag("purge.enable", true, "");
    private static final OptionDeclaration INTERVAL =
            OptionDeclaration.duration("purge.interval", "").orElse("900000");
    private static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(STORE, PURGES, INTERVAL),
            OptionDeclaration.withoutEffect("Weir is one region", "store.replication.type"));
    private static final int LONGEST_NAME = 24;

    private AggregationDefinitions() {}

    static void define(Checking checking, AggregationSyntax aggregation) {
        Name name = aggregation.name();
        QuerySyntax query = aggregation.query();
        checking.symbols.requireFree(name);
        checking.expectOnly(aggregation.annotations(), "store", "purge");
        if (!(query.input() instanceof InputSyntax.Single single)
                || query.action() != null
                || query.having() != null
                || query.rate() != null
                || query.limit() != null
                || query.offset() != null
                || !query.orderBy().isEmpty()) {
            throw query.span()
                    .error("an aggregation has SELECT, FROM one stream, GROUP BY and AGGREGATE, and no other clause");
        }
        InputChecker.Checked checked = new InputChecker(checking, query, EventKinds.CURRENT).check(single);
        Input.StreamInput input = (Input.StreamInput) checked.input();
        if (input.hasWindow()) {
            throw single.span().error("an aggregation reads a stream with no window");
        }
        SelectionChecker.Checked selected =
                new SelectionChecker(checking, query, checked.names()).check(EventKinds.CURRENT, true);
        Expression timestamp = aggregation.timestamp() == null
                ? null
                : StoredRows.derive(
                        new ExpressionChecker(checking, checked.names()),
                        aggregation.timestamp(),
                        "time",
                        Type.LONG,
                        Timestamps::instant);

        List<AnnotationSyntax> annotated = aggregation.annotations().stream()
                .filter(annotation ->
                        annotation.name().is("store") || annotation.name().is("purge"))
                .toList();
        WrittenOptions written = new WrittenOptions(
                checking,
                name.span(),
                Stream.concat(
                                aggregation.properties().stream(),
                                Stream.of(new AnnotationSyntax(name, List.of(), annotated)))
                        .toList());
        Map<Granularity, Long> retention = retention(checking, written, granularities(aggregation));
        Options options = written.takeRest("an aggregation", OPTIONS);

        String collection = name.text()
                        .replaceAll("\\W", "_")
                        .substring(
                                0,
                                Math.min(
                                        LONGEST_NAME,
                                        name.text()
                                                .codePointCount(0, name.text().length())))
                + "_"
                + Shapes.digest(name + Shapes.ofAggregation(input, timestamp, selected.selection()))
                        .substring(0, 12);
        TablePlan.Kind kind =
                options.given().containsKey(STORE.name()) ? TablePlan.Kind.SHARED : TablePlan.Kind.PRIVATE;
        TablePlan table = new TablePlan(name.text(), collection, columns(selected), List.of(), ErrorAction.LOG, kind);
        checking.symbols.add(new AggregationPlan(
                name.text(),
                input,
                timestamp,
                selected.selection(),
                table,
                retention,
                options.flag(PURGES) ? options.duration(INTERVAL) : OptionalLong.empty()));
    }

    private static List<Attribute> columns(SelectionChecker.Checked selected) {
        for (Name column : selected.names()) {
            if (column.text().startsWith("_") || column.text().equals(AggregationPlan.START.name())) {
                throw column.span()
                        .error("an aggregation keeps the name '" + column + "' for itself", "add AS and another name");
            }
        }
        return Stream.of(List.of(AggregationPlan.START), selected.selection().attributes(), AggregationPlan.OWN_COLUMNS)
                .flatMap(List::stream)
                .toList();
    }

    private static Set<Granularity> granularities(AggregationSyntax aggregation) {
        List<Granularity> named = aggregation.granularities().stream()
                .map(unit -> Granularity.named(unit.text())
                        .orElseThrow(() -> unit.span()
                                .error(
                                        "an aggregation is not kept by '" + unit + "'",
                                        "use sec, min, hour, day, month or year")))
                .toList();
        if (aggregation.range() && named.get(0).compareTo(named.get(1)) > 0) {
            throw aggregation
                    .granularities()
                    .get(0)
                    .span()
                    .error("a range of granularities goes from the shortest to the longest");
        }
        return aggregation.range() ? EnumSet.range(named.get(0), named.get(1)) : EnumSet.copyOf(named);
    }

    private static Map<Granularity, Long> retention(Checking checking, WrittenOptions options, Set<Granularity> kept) {
        Optional<WrittenOptions.Entry> general = options.take("purge.retention.period", "purge.retentionPeriod");
        Map<Granularity, Long> retention = new EnumMap<>(Granularity.class);
        for (Granularity granularity : Granularity.values()) {
            Optional<WrittenOptions.Entry> own = options.take(granularity.names().stream()
                    .map(unit -> "purge.retentionPeriod." + unit)
                    .toArray(String[]::new));
            if (kept.contains(granularity)) {
                retention.put(
                        granularity,
                        own.or(() -> general)
                                .map(entry -> period(checking, granularity, entry.element()))
                                .orElse(granularity.usualRetention()));
            } else {
                own.ifPresent(entry -> checking.warn(
                        entry.key().span(),
                        "option '" + entry.key() + "' has no effect",
                        "the aggregation is not kept by " + granularity));
            }
        }
        return Collections.unmodifiableMap(retention);
    }

    private static long period(Checking checking, Granularity granularity, AnnotationSyntax.Element written) {
        long period = written.value().strip().equalsIgnoreCase("all")
                ? Granularity.FOR_EVER
                : WrittenOptions.milliseconds(written.value())
                        .orElseThrow(() -> written.span()
                                .error(
                                        "'" + written.value() + "' is not a period",
                                        "use a duration such as '30 days', or 'all'"));
        if (period < granularity.leastRetention()) {
            checking.warn(
                    written.span(),
                    "this is less than the least retention for " + granularity + ", so the default applies",
                    "");
            return granularity.usualRetention();
        }
        return period;
    }
}
