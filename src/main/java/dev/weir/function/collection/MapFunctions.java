package dev.weir.function.collection;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.function.collection.Containers.VALUE;
import static dev.weir.function.collection.Containers.map;

import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Declaration;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Alike;
import dev.weir.function.common.Collecting;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Strict;
import dev.weir.function.common.Tokenizer;
import dev.weir.function.json.JsonText;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions named {@code map:…}. */
public final class MapFunctions {
    private static final Parameter MAP = Parameter.of("map", Type.OBJECT);
    private static final Parameter OTHER = Parameter.of("other", Type.OBJECT);
    private static final Parameter MORE = Parameter.of("more", Type.OBJECT).repeated();
    private static final Parameter KEY = Parameter.any("key");

    public static final List<Definition> ALL = List.of(
            read("clear", "An empty map.", Type.OBJECT, (map, values) -> Collections.emptyMap(), MAP),
            read("clone", "An equal map.", Type.OBJECT, (map, values) -> map, MAP),
            declare("map:collect", "A map of each key that is not null to its newest value.")
                    .takes(KEY, VALUE)
                    .returns(Type.OBJECT)
                    .aggregate(
                            collecting(
                                    "map:collect",
                                    2,
                                    values -> values[0] == null ? List.of() : List.of(Arrays.asList(values)))::plan),
            declare(
                            "map:combineByKey",
                            "A map of each key to a list of every map's value for it, with null where a map lacks it.")
                    .takes(MAP, OTHER, MORE)
                    .returns(Type.OBJECT)
                    .scalar(arguments -> {
                        Containers.vet(arguments, arguments.size(), "a map");
                        return Strict.of(arguments, values -> Entries.combined(maps(values)));
                    }),
            read(
                    "containsKey",
                    "Whether the map has the key.",
                    Type.BOOL,
                    (map, values) -> map.containsKey(Entries.keyIn(map, values[1])),
                    MAP,
                    KEY),
            read(
                    "containsValue",
                    "Whether any key has the value.",
                    Type.BOOL,
                    (map, values) -> map.values().stream().anyMatch(Alike.to(values[1])),
                    MAP,
                    VALUE),
            declare("map:create", "A map of keys and values, given in turn. A value may be null.")
                    .takes(Parameter.any("keyThenValue").repeated())
                    .returns(Type.OBJECT)
                    .scalar(MapFunctions::create),
            declare("map:createFromJSON", "The map that the text of a JSON object spells.")
                    .takes(Parameter.of("json", Type.STRING))
                    .returns(Type.OBJECT)
                    .strict((String text) -> map(JsonText.read(text))),
            read(
                    "get",
                    "The key's value, or the fallback where that is missing or null.",
                    Type.OBJECT,
                    (map, values) -> {
                        Object value = map.get(Entries.keyIn(map, values[1]));
                        return value == null && values.length > 2 ? values[2] : value;
                    },
                    MAP,
                    KEY,
                    Containers.FALLBACK),
            read("isEmpty", "Whether the map has no keys.", Type.BOOL, (map, values) -> map.isEmpty(), MAP),
            declare("map:isMap", "Whether the value is a map. Null is not.")
                    .takes(VALUE)
                    .returns(Type.BOOL)
                    .scalar(arguments -> event -> arguments.get(0).evaluate(event) instanceof Map),
            read(
                    "keys",
                    "A list of the keys, in the order that they were put.",
                    Type.OBJECT,
                    (map, values) -> new ArrayList<>(map.keySet()),
                    MAP),
            declare("map:merge", "A map of each key in any of the maps to its newest value.")
                    .takes(MAP)
                    .returns(Type.OBJECT)
                    .aggregate((arguments, expiry) -> {
                        Containers.vet(arguments, 1, "a map");
                        return collecting("map:merge", 1, MapFunctions::pairs).plan(arguments, expiry);
                    }),
            edit(
                    "put",
                    "A copy in which the key has the value.",
                    (map, key, value) -> map.put(key, value),
                    MAP,
                    KEY,
                    VALUE),
            blend(
                    "putAll",
                    "A copy with all of the other's keys and values.",
                    (entries, other) -> other.forEach(entries::put)),
            edit(
                    "putIfAbsent",
                    "A copy in which the key has the value, unless the map has that key already.",
                    (map, key, value) -> map.put(key, map.getOrDefault(key, value)),
                    MAP,
                    KEY,
                    VALUE),
            edit("remove", "A copy without the key.", (map, key, value) -> map.remove(key), MAP, KEY),
            edit(
                    "replace",
                    "A copy in which the key has the value, if the map has that key.",
                    (map, key, value) -> map.replace(key, value),
                    MAP,
                    KEY,
                    VALUE),
            blend(
                    "replaceAll",
                    "A copy with the other's values for the keys that both have.",
                    (entries, other) -> other.forEach(entries::replace)),
            read("size", "The number of keys.", Type.INT, (map, values) -> map.size(), MAP),
            read("toJSON", "The map as JSON text.", Type.STRING, (map, values) -> JsonText.write(map), MAP),
            declare(
                    "map:tokenize",
                    "One event for each key. With several maps, the value is a list of each one's value for it.")
                    .takes(MAP, MORE)
                    .returns(Result.adding(new Attribute("key", Type.OBJECT), new Attribute("value", Type.OBJECT)))
                    .stream(arguments -> {
                Containers.vet(arguments, arguments.size(), "a map");
                return Tokenizer.of("map:tokenize", arguments, MapFunctions::tokens);
            }),
            read(
                    "values",
                    "A list of the values, in the order of their keys.",
                    Type.OBJECT,
                    (map, values) -> new ArrayList<>(map.values()),
                    MAP));

    private interface Change {
        void apply(Map<Object, @Nullable Object> copy, Object key, @Nullable Object value);
    }

    private MapFunctions() {}

    private static Definition read(
            String name,
            String description,
            Type type,
            Declaration.Binary<Map<?, ?>, Object[]> body,
            Parameter... parameters) {
        return Containers.function(
                declare("map:" + name, description).returns(type),
                "a map",
                values -> body.apply(map(values[0]), values),
                parameters);
    }

    private static Definition edit(String name, String description, Change change, Parameter... parameters) {
        return read(
                name,
                description,
                Type.OBJECT,
                (map, values) -> {
                    Map<Object, @Nullable Object> copy = new LinkedHashMap<>(map);
                    change.apply(copy, Entries.keyIn(map, values[1]), values.length > 2 ? values[2] : null);
                    return Limits.checked(copy);
                },
                parameters);
    }

    private static Definition blend(String name, String description, BiConsumer<Entries, Map<?, ?>> change) {
        return read(
                name,
                description,
                Type.OBJECT,
                (map, values) -> {
                    Entries entries = new Entries(map);
                    change.accept(entries, map(values[1]));
                    return entries.toMap();
                },
                MAP,
                OTHER);
    }

    private static Evaluator create(Arguments arguments) {
        if (arguments.size() % 2 != 0) {
            throw arguments.invalid("the last key has no value");
        }
        return Strict.except(arguments, index -> index % 2 == 1, values -> {
            Entries entries = new Entries();
            for (int i = 0; i < values.length; i += 2) {
                entries.put(values[i], values[i + 1]);
            }
            return entries.toMap();
        });
    }

    private static Collecting collecting(String name, int inputs, Collecting.Bringing pairs) {
        return new Collecting(
                name,
                inputs,
                pairs,
                (items, settings) -> {
                    Entries entries = new Entries();
                    items.forEach(pair -> entries.put(((List<?>) pair).get(0), ((List<?>) pair).get(1)));
                    return entries.toMap();
                },
                Collecting.Overlap.SAME_KEY);
    }

    private static List<?> pairs(Object[] values) {
        return maps(values).get(0).entrySet().stream()
                .map(entry -> Arrays.asList(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** A null is taken as an empty map. */
    private static List<Map<?, ?>> maps(Object[] values) {
        return Stream.of(values)
                .<Map<?, ?>>map(value -> value == null ? Map.of() : map(value))
                .toList();
    }

    private static List<Object[]> tokens(Object[] values) {
        List<Map<?, ?>> maps = maps(values);
        Map<?, ?> all = maps.size() == 1 ? maps.get(0) : Entries.combined(maps);
        Limits.checkTokens(all.size());
        return all.entrySet().stream()
                .map(entry -> new Object[] {entry.getKey(), entry.getValue()})
                .toList();
    }
}
