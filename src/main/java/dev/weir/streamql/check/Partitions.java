package dev.weir.streamql.check;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.PartitionPlan;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.Statement.KeySyntax;
import dev.weir.streamql.syntax.Statement.PartitionSyntax;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks the keys of a partition, and how it is purged. */
final class Partitions {
    private static final OptionDeclaration ENABLED = OptionDeclaration.flag("enable", true, "");
    private static final OptionDeclaration INTERVAL =
            OptionDeclaration.duration("interval", "").orElse("1");
    private static final OptionDeclaration IDLE = OptionDeclaration.duration("idle.period", "");

    private Partitions() {}

    /** Its state key is not yet numbered apart from others of the same shape. */
    static PartitionPlan check(Checking checking, PartitionSyntax partition) {
        checking.expectOnly(partition.annotations(), "purge", "info");
        Map<String, PartitionPlan.Key> keys = new LinkedHashMap<>();
        for (KeySyntax key : partition.keys()) {
            StreamPlan stream = checking.symbols.stream(key.stream());
            ExpressionChecker expressions = new ExpressionChecker(
                    checking,
                    Namespace.of(Part.of(
                            new InputSyntax.Source(key.stream(), List.of(), null, false),
                            "stream",
                            stream.readAttributes(),
                            0)));
            PartitionPlan.Key checked = new PartitionPlan.Key(
                    stream,
                    key.value() == null ? null : expressions.check(key.value()),
                    key.ranges().stream()
                            .map(range ->
                                    new PartitionPlan.Range(expressions.condition(range.condition()), range.label()))
                            .toList());
            if (keys.put(stream.name(), checked) != null) {
                throw key.stream()
                        .span()
                        .error(
                                "stream " + stream.name() + " already has its key in this partition",
                                "join the two values with str:concat");
            }
        }
        return new PartitionPlan(
                Shapes.key("partition", Shapes.ofPartition(keys.values())),
                Collections.unmodifiableMap(keys),
                purge(checking, partition));
    }

    private static PartitionPlan.@Nullable Purge purge(Checking checking, PartitionSyntax partition) {
        List<AnnotationSyntax> written = partition.annotations().stream()
                .filter(annotation -> annotation.name().is("purge"))
                .toList();
        if (written.isEmpty()) {
            if (partition.keys().stream().anyMatch(key -> key.value() != null)) {
                checking.warn(
                        partition.span(),
                        "a partition with no @purge keeps every key for ever, so state can grow without bound",
                        "add @purge(idle.period='1 hour')");
            }
            return null;
        }
        Options options = new WrittenOptions(checking, written.get(0).name().span(), written)
                .takeRest("@purge", List.of(ENABLED, INTERVAL, IDLE));
        if (!options.flag(ENABLED)) {
            return null;
        }
        return new PartitionPlan.Purge(
                options.duration(INTERVAL).orElseThrow(),
                options.duration(IDLE)
                        .orElseThrow(() -> options.span()
                                .error("@purge needs the option 'idle.period'", "add idle.period='1 hour'")));
    }
}
