package dev.weir.pipeline.processor;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Interpolation;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.DotPath;
import dev.weir.pipeline.message.Part;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Changes one place in each message's JSON. */
final class JsonProcessor {
    private static final List<String> OPERATORS =
            List.of("set", "append", "delete", "copy", "move", "select", "split", "clean");
    private static final List<Object> EMPTY = List.of("", List.of(), Map.of());

    private JsonProcessor() {}

    static Processor read(Written settings) {
        Fields fields = settings.fields("the json processor", "operator", "path", "value");
        String operator = fields.get("operator").choice(OPERATORS);
        Written written = fields.or("path", "");
        DotPath path = written.path();
        if (List.of("delete", "select", "clean").contains(operator)) {
            fields.warnOf("value", "the operator " + operator + " takes none");
        }
        if (List.of("delete", "move").contains(operator) && path.isRoot()) {
            throw written.span().error("the operator " + operator + " needs the path of a field");
        }
        return Processor.ofPart(
                switch (operator) {
                    case "set" -> set(path, fields.get("value").json(Interpolation::new));
                    case "append" -> append(path, fields.get("value").json(Interpolation::new));
                    case "delete" -> part -> part.withJson(path.without(part.json()));
                    case "copy", "move" -> copy(path, fields.get("value").path(), operator.equals("move"));
                    case "select" -> part -> part.withText(Values.text(required(path.find(part.json()), written)));
                    case "split" ->
                        split(
                                path,
                                written,
                                fields.get("value")
                                        .parsed(
                                                text -> Optional.of(text).filter(separator -> !separator.isEmpty()),
                                                ",",
                                                "give the text between the pieces"));
                    default -> part -> clean(part, path);
                });
    }

    /** The whole content can be replaced even if it is not JSON. */
    private static UnaryOperator<Part> set(DotPath path, Function<Part, @Nullable Object> value) {
        return part -> part.withJson(path.with(path.isRoot() ? null : part.json(), value.apply(part)));
    }

    private static UnaryOperator<Part> append(DotPath path, Function<Part, @Nullable Object> value) {
        return part -> {
            Object document = part.json();
            List<@Nullable Object> items = new ArrayList<>();
            addSpread(items, path.find(document));
            addSpread(items, value.apply(part));
            return part.withJson(path.with(document, items));
        };
    }

    private static void addSpread(List<@Nullable Object> items, @Nullable Object value) {
        if (value instanceof List<?> several) {
            items.addAll(several);
        } else if (!DotPath.isMissing(value)) {
            items.add(value);
        }
    }

    private static UnaryOperator<Part> copy(DotPath from, DotPath to, boolean moves) {
        return part -> {
            Object document = part.json();
            Object value = from.find(document);
            return DotPath.isMissing(value)
                    ? part
                    : part.withJson(to.with(moves ? from.without(document) : document, value));
        };
    }

    private static UnaryOperator<Part> split(DotPath path, Written written, String separator) {
        Pattern between = Pattern.compile(Pattern.quote(separator));
        return part -> {
            Object document = part.json();
            Object value = required(path.find(document), written);
            if (!(value instanceof String text)) {
                throw new EventException("only a string can be split, not " + Values.describe(value));
            }
            return part.withJson(path.with(document, List.of(between.split(text, -1))));
        };
    }

    private static Part clean(Part part, DotPath path) {
        Object document = part.json();
        removeEmpty(path.find(document));
        return part.withJson(document);
    }

    private static void removeEmpty(@Nullable Object value) {
        Object children = value instanceof Map<?, ?> fields ? fields.values() : value;
        if (children instanceof Collection<?> all) {
            all.forEach(JsonProcessor::removeEmpty);
            all.removeIf(child -> child == null || EMPTY.contains(child));
        }
    }

    private static @Nullable Object required(@Nullable Object found, Written path) {
        if (DotPath.isMissing(found)) {
            throw new EventException("the message has no field '" + path.literal() + "'");
        }
        return found;
    }
}
