package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.AggregationPlan;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.syntax.Name;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The streams, windows, tables and aggregations of a worker. They share one space of names, in which letter case counts. */
final class Symbols {
    private final Map<String, StreamPlan> streams = new LinkedHashMap<>();
    private final Map<String, TablePlan> tables = new LinkedHashMap<>();
    private final Set<String> broken = new HashSet<>();

    private final Map<String, AggregationPlan> aggregations = new LinkedHashMap<>();
    private int partition;

    /** Partitions count from 1, and 0 is outside them. */
    void enterPartition(int number) {
        partition = number;
    }

    boolean isInPartition() {
        return partition > 0;
    }

    /** The name as the plan has it. Each partition has inner streams of its own. */
    String key(Name name) {
        return name.text().startsWith("#") && partition != 1 ? name + "/" + partition : name.text();
    }

    void requireFree(Name name) {
        if (isKnown(name.text())) {
            throw name.span().error("'" + name + "' is already defined", "give one of them another name");
        }
    }

    void add(StreamPlan stream) {
        streams.put(stream.name(), stream);
        boolean hasFaults = stream.onError() == ErrorAction.STREAM
                || stream.sinks().stream().anyMatch(sink -> sink.onError() == ErrorAction.STREAM);
        if (hasFaults) {
            addFaults(stream.name(), stream.attributes());
        }
    }

    void add(TablePlan table) {
        tables.put(table.name(), table);
        if (table.onError() == ErrorAction.STREAM) {
            addFaults(table.name(), table.attributes());
        }
    }

    void add(AggregationPlan aggregation) {
        aggregations.put(aggregation.name(), aggregation);
    }

    private void addFaults(String name, List<Attribute> attributes) {
        String faults = StreamPlan.faultsOf(name);
        streams.put(
                faults,
                StreamPlan.inferred(
                        faults,
                        Stream.concat(attributes.stream(), Stream.of(StreamPlan.ERROR))
                                .toList()));
    }

    /** Notes a name whose definition has an error, so that its uses add no more. */
    void markBroken(String name) {
        if (!isKnown(name)) {
            broken.add(name);
            broken.add(StreamPlan.faultsOf(name));
        }
    }

    boolean isBroken(String name) {
        return broken.contains(name);
    }

    boolean isKnown(String name) {
        return streams.containsKey(name) || tables.containsKey(name) || aggregations.containsKey(name);
    }

    /** Whether it has rows to look up, and no events. */
    boolean isStored(Name name) {
        return tables.containsKey(name.text()) || aggregations.containsKey(name.text());
    }

    Optional<AggregationPlan> findAggregation(Name name) {
        return Optional.ofNullable(aggregations.get(name.text()));
    }

    List<AggregationPlan> aggregations() {
        return List.copyOf(aggregations.values());
    }

    Optional<StreamPlan> findStream(Name name) {
        return Optional.ofNullable(streams.get(key(name)));
    }

    Optional<TablePlan> findTable(Name name) {
        return Optional.ofNullable(tables.get(name.text()));
    }

    StreamPlan stream(Name name) {
        return findStream(name).orElseThrow(() -> {
            if (isStored(name)) {
                return name.span()
                        .error("'" + name + "' is not a stream, so it has no events to read", "join it to a stream");
            }
            return name.text().startsWith("!") && isKnown(name.text().substring(1))
                    ? name.span()
                            .error(
                                    "there is no fault stream " + name,
                                    "define " + name.text().substring(1) + " WITH (OnError.action='stream')")
                    : name.span().error("there is no stream '" + name + "'", Spelling.advice(name.text(), names()));
        });
    }

    TablePlan table(Name name) {
        return findTable(name)
                .orElseThrow(() -> isKnown(name.text())
                        ? name.span().error("'" + name + "' is not a table")
                        : name.span()
                                .error(
                                        "there is no table '" + name + "'",
                                        Spelling.advice(name.text(), tables.keySet())));
    }

    List<String> names() {
        return Stream.of(streams, tables, aggregations)
                .flatMap(kind -> kind.keySet().stream())
                .filter(name -> !name.contains("/"))
                .toList();
    }

    List<StreamPlan> streams() {
        return List.copyOf(streams.values());
    }

    List<TablePlan> tables() {
        return List.copyOf(tables.values());
    }
}
