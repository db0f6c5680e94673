package dev.weir.runtime.table;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.engine.table.Storable;
import dev.weir.format.FieldValues;
import dev.weir.store.collection.CollectionCatalog;
import dev.weir.store.collection.Documents.Document;
import dev.weir.store.collection.FieldTest;
import dev.weir.store.collection.IndexDefinition;
import dev.weir.store.collection.TypedView;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Probe;
import dev.weir.streamql.plan.TablePlan;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a table's rows and probes look as a collection's documents and tests. */
record TableDocuments(TablePlan plan) {
    /** Beyond every double, so that it stands for infinity in a comparison. */
    private static final BigDecimal HUGE = new BigDecimal("1e400");

    /** A field that another writer gave another type reads as null. */
    @Nullable
    Object[] values(Document document) {
        Map<?, ?> fields = (Map<?, ?>) requireNonNull(Json.parseStored(document.json()));
        @Nullable Object[] values = new Object[plan.attributes().size()];
        for (int i = 0; i < values.length; i++) {
            Attribute attribute = plan.attributes().get(i);
            values[i] = attribute.name().equals(TablePlan.KEY)
                    ? document.key()
                    : typed(fields.get(attribute.name()), attribute.type());
        }
        return values;
    }

    private static @Nullable Object typed(@Nullable Object value, Type type) {
        try {
            return type == Type.STRING ? FieldValues.typed(value, type) : Values.cast(value, type);
        } catch (EventException misfit) {
            return null;
        }
    }

    Map<String, @Nullable Object> fields(@Nullable Object[] values) {
        return Json.fields(plan.attributes(), values);
    }

    Map<String, @Nullable Object> changedFields(@Nullable Object[] before, @Nullable Object[] after) {
        Map<String, @Nullable Object> changed = new LinkedHashMap<>();
        for (int i = 0; i < after.length; i++) {
            if (!Objects.equals(before[i], after[i])) {
                changed.put(plan.attributes().get(i).name(), after[i]);
            }
        }
        return changed;
    }

    List<FieldTest> tests(Probe probe) {
        return probe.bounds().stream()
                .map(bound -> new FieldTest(
                        plan.attributes().get(bound.column()).name(),
                        FieldTest.Operator.valueOf(bound.comparison().name())))
                .toList();
    }

    /** Arguments that PostgreSQL can take. One that no row could hold becomes null, which finds nothing that matches. */
    static List<@Nullable Object> storable(List<?> arguments) {
        List<@Nullable Object> storable = new ArrayList<>();
        for (Object argument : arguments) {
            if (Storable.objection(argument) == null) {
                storable.add(argument);
            } else if (argument instanceof Number number && Double.isInfinite(number.doubleValue())) {
                storable.add(number.doubleValue() > 0 ? HUGE : HUGE.negate());
            } else {
                storable.add(null);
            }
        }
        return storable;
    }

    /** The view's columns, and the indexes that the table declares or that these probes need. */
    CollectionCatalog.Wanted wanted(String collection, Stream<Probe> probes) {
        Stream<IndexDefinition> searching = Stream.concat(
                        plan.indexes().stream().map(index -> Probe.equalTo(index.columns())), probes)
                .flatMap(probe -> IndexDefinition.answering(tests(probe)).stream());
        Stream<IndexDefinition> unique = plan.indexes().stream()
                .filter(index -> index.kind() != TablePlan.IndexKind.PLAIN)
                .flatMap(index -> IndexDefinition.unique(index.columns().stream()
                                .map(column -> plan.attributes().get(column).name())
                                .toList())
                        .stream());
        return new CollectionCatalog.Wanted(
                collection,
                columns(plan.attributes()),
                Stream.concat(searching, unique).toList());
    }

    static Map<String, TypedView.ColumnType> columns(List<Attribute> attributes) {
        Map<String, TypedView.ColumnType> columns = new LinkedHashMap<>();
        attributes.forEach(attribute -> columns.put(
                attribute.name(),
                switch (attribute.type()) {
                    case INT, LONG -> TypedView.ColumnType.BIGINT;
                    case FLOAT, DOUBLE -> TypedView.ColumnType.DOUBLE;
                    case BOOL -> TypedView.ColumnType.BOOLEAN;
                    case STRING -> TypedView.ColumnType.TEXT;
                    case OBJECT -> TypedView.ColumnType.JSON;
                }));
        return columns;
    }
}
