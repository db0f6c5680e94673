package dev.weir.connector.stream;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.engine.table.Storable;
import dev.weir.format.Formats;
import dev.weir.format.MessageWriter;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Stores each event as a document.
 *
 * @param writer what makes the document, unless its fields are simply the attributes
 */
public record DatabaseSink(
        String name, StreamPlan stream, Endpoint endpoint, String collection, Optional<MessageWriter> writer)
        implements EpochSink {
    static final List<OptionDeclaration> COLLECTION_OPTIONS = OptionDeclaration.all(
            List.of(OptionDeclaration.choice("collection.type", "The kind of collection.", "doc")),
            OptionDeclaration.withoutEffect("Weir is one region", "replication.type"));

    private static final OptionDeclaration COLLECTION = OptionDeclaration.text(
                    "collection", "The collection. It is made if need be.")
            .required();

    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "database",
            List.of("c8db"),
            "Stores each event once as a document. One with a `_key` replaces the document that has that key.",
            OptionDeclaration.all(List.of(COLLECTION), COLLECTION_OPTIONS));

    static DatabaseSink of(String name, StreamPlan stream, Endpoint endpoint) {
        String collection = StreamNames.collection(endpoint, COLLECTION);
        boolean mapped = !endpoint.format().name().equals("json")
                || endpoint.format().options().stream()
                        .anyMatch(option -> endpoint.options().given().containsKey(option.name()));
        return new DatabaseSink(
                name,
                stream,
                endpoint,
                collection,
                Optional.of(Formats.writer(endpoint, stream.attributes())).filter(unused -> mapped));
    }

    @Override
    public Optional<String> fixedTarget() {
        return Optional.of(collection);
    }

    /** Throws {@link EventException} unless the event makes a document that can be stored. */
    public Map<?, ?> document(@Nullable Object[] values) {
        Object made =
                writer.isPresent() ? Json.parse(writer.get().write(values)) : Json.fields(stream.attributes(), values);
        if (!(made instanceof Map<?, ?> document)) {
            throw new EventException("a document must be a JSON object, not " + Values.describe(made));
        }
        Object key = document.get(TablePlan.KEY);
        if (key != null && !(key instanceof String)) {
            throw new EventException("_key must be a string, not " + Values.describe(key));
        }
        String objection = Storable.objection(document);
        if (objection != null) {
            throw new EventException("collection " + collection + " cannot hold " + objection);
        }
        return document;
    }
}
