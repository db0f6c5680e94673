package dev.weir.function.json;

import static dev.weir.engine.library.Declaration.declare;
import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.JsonQuery;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Declaration;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Alike;
import dev.weir.function.common.Collecting;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.function.common.Tokenizer;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions named {@code json:…}. */
public final class JsonFunctions {
    private static final Parameter JSON = Parameter.of("json", Type.STRING, Type.OBJECT);
    private static final Parameter PATH = Parameter.of("path", Type.STRING);
    private static final Parameter DISTINCT =
            Parameter.of("distinct", Type.BOOL).orElse(false);

    public static final List<Definition> ALL = Stream.of(
                    List.of(
                            getter("Bool", Type.BOOL),
                            getter("Double", Type.DOUBLE),
                            getter("Float", Type.FLOAT),
                            getter("Int", Type.INT),
                            getter("Long", Type.LONG),
                            getter(
                                    "json:getObject",
                                    "The value of any kind at the path, or null if there is none.",
                                    Type.OBJECT,
                                    found -> found),
                            getter(
                                    "json:getString",
                                    "The string at the path, any other value there as JSON, or null if there is none.",
                                    Type.STRING,
                                    Values::text),
                            declare("json:isExists", "Whether the path leads to a value. JSON's null is one.")
                                    .takes(JSON, PATH)
                                    .returns(Type.BOOL)
                                    .scalar(arguments -> {
                                        Prepared<MeteredPath> path = MeteredPath.at(arguments, 1);
                                        return Strict.of(
                                                arguments,
                                                values -> path.from(values[1]).exists(JsonText.document(values[0])));
                                    }),
                            declare(
                                            "json:setElement",
                                            "A copy with the element under the key in the object at the path. With no key, it joins the array at the path, or replaces any other value there. A string is read as JSON only if it is a constant object or array.")
                                    .takes(
                                            JSON,
                                            PATH,
                                            Parameter.any("element"),
                                            Parameter.of("key", Type.STRING).optional())
                                    .returns(Type.OBJECT)
                                    .scalar(JsonFunctions::setElement),
                            declare("json:toObject", "The value that the JSON text spells.")
                                    .takes(Parameter.of("json", Type.STRING))
                                    .returns(Type.OBJECT)
                                    .strict(JsonText::read),
                            declare("json:toString", "The value as JSON text.")
                                    .takes(Parameter.of("json", Type.OBJECT))
                                    .returns(Type.STRING)
                                    .strict(JsonText::write),
                            tokenizer("json:tokenize", "as text", Type.STRING),
                            tokenizer("json:tokenizeAsObject", "as a value", Type.OBJECT)),
                    groups("json:group"),
                    groups("json:groupAsObject"))
            .flatMap(List::stream)
            .toList();

    private JsonFunctions() {}

    private static Definition getter(String name, Type type) {
        return getter(
                "json:get" + name,
                "The value at the path, or null unless it is " + (type.isNumber() ? "a number that fits " : "")
                        + type.described() + ".",
                type,
                found -> {
                    try {
                        return Values.cast(found, type);
                    } catch (EventException ofAnotherType) {
                        return null;
                    }
                });
    }

    private static Definition getter(String name, String description, Type type, Declaration.Unary<Object> typed) {
        return declare(name, description).takes(JSON, PATH).returns(type).scalar(arguments -> {
            Prepared<MeteredPath> path = MeteredPath.at(arguments, 1);
            return Strict.of(arguments, values -> {
                Object found = path.from(values[1]).read(JsonText.document(values[0]));
                return found == null || found == JsonQuery.MISSING ? null : typed.apply(found);
            });
        });
    }

    private static Evaluator setElement(Arguments arguments) {
        Prepared<EditPath> path = Prepared.ofText(arguments, 1, EditPath::new);
        Optional<Object> written = arguments.literal(2).map(JsonFunctions::structureOrText);
        return Strict.except(arguments, index -> index == 2, values -> {
            Object element = written.orElse(values[2]);
            Object edited = path.from(values[1])
                    .edited(
                            JsonText.document(values[0]),
                            target ->
                                    values.length > 3 ? withKey(target, values[3], element) : joined(target, element));
            return edited == null ? null : Limits.checked(edited);
        });
    }

    private static Object structureOrText(Object constant) {
        try {
            return constant instanceof String text && JsonText.opensContainer(text)
                    ? requireNonNull(JsonText.read(text))
                    : constant;
        } catch (EventException notJson) {
            return constant;
        }
    }

    private static Object withKey(@Nullable Object target, Object key, @Nullable Object element) {
        if (!(target instanceof Map<?, ?> map)) {
            throw new EventException("a key needs an object, but the path leads to " + Values.describe(target));
        }
        Map<Object, @Nullable Object> copy = new LinkedHashMap<>(map);
        copy.put(key, element);
        return copy;
    }

    private static @Nullable Object joined(@Nullable Object target, @Nullable Object element) {
        if (!(target instanceof Collection<?> items)) {
            return element;
        }
        List<@Nullable Object> copy = new ArrayList<>(items);
        copy.add(element);
        return copy;
    }

    private static Definition tokenizer(String name, String form, Type type) {
        return declare(
                name,
                "One event for each element of the array at the path, or for the one value there, " + form
                        + ". With none, the event is dropped, or else passed on with null.")
                .takes(
                        JSON,
                        PATH,
                        Parameter.of("dropIfMissing", Type.BOOL).constant().orElse(true))
                .returns(Result.adding(new Attribute("jsonElement", type)))
                .stream(arguments -> {
            Prepared<MeteredPath> path = MeteredPath.at(arguments, 1);
            List<Object[]> none = arguments.flag(2) ? List.of() : List.<Object[]>of(new Object[1]);
            return Tokenizer.of(name, arguments, values -> {
                Object found = values[0] == null || values[1] == null
                        ? JsonQuery.MISSING
                        : path.from(values[1]).read(JsonText.document(values[0]));
                Collection<?> elements =
                        found instanceof Collection<?> items ? items : Collections.singletonList(found);
                Limits.checkTokens(elements.size());
                return found == JsonQuery.MISSING || elements.isEmpty()
                        ? none
                        : elements.stream()
                                .map(element -> new Object[] {Values.convert(element, type)})
                                .toList();
            });
        });
    }

    private static List<Definition> groups(String name) {
        return List.of(
                group(
                        name,
                        "An array of the JSON values that are not null. Text that is not JSON counts as a string.",
                        JSON,
                        DISTINCT),
                group(
                        name,
                        "An object with an array of the JSON values under the key, or the array alone if the key is empty.",
                        JSON,
                        Parameter.of("key", Type.STRING),
                        DISTINCT));
    }

    private static Definition group(String name, String description, Parameter... parameters) {
        return declare(name, description)
                .takes(parameters)
                .returns(Type.OBJECT)
                .aggregate((arguments, expiry) -> new Collecting(
                                name,
                                1,
                                values -> values[0] == null ? List.of() : Collections.singletonList(element(values[0])),
                                JsonFunctions::grouped,
                                Collecting.Overlap.ifDistinct(arguments, parameters.length - 1))
                        .plan(arguments, expiry));
    }

    /** {@code json:tokenize} gives a string without its quotes, and grouping must be able to take that back. */
    private static @Nullable Object element(Object argument) {
        if (!(argument instanceof String text) || JsonText.opensContainer(text)) {
            return JsonText.document(argument);
        }
        try {
            return Json.parse(text);
        } catch (EventException bareString) {
            return text;
        }
    }

    private static Object grouped(List<?> elements, List<?> settings) {
        List<?> kept = (Boolean) settings.get(settings.size() - 1) ? Alike.distinct(elements) : elements;
        return settings.get(0) instanceof String key && !key.isEmpty() ? Collections.singletonMap(key, kept) : kept;
    }
}
