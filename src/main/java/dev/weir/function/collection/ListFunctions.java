package dev.weir.function.collection;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.function.collection.Containers.VALUE;
import static dev.weir.function.collection.Containers.list;

import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Declaration;
import dev.weir.engine.library.Definition;
import dev.weir.function.common.Alike;
import dev.weir.function.common.Collecting;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Strict;
import dev.weir.function.common.Tokenizer;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions named {@code list:…}. */
public final class ListFunctions {
    private static final Parameter LIST = Parameter.of("list", Type.OBJECT);
    private static final Parameter OTHER = Parameter.of("other", Type.OBJECT);
    private static final Parameter INDEX = Parameter.of("index", Type.INT);
    private static final Parameter DISTINCT =
            Parameter.of("distinct", Type.BOOL).orElse(false);

    public static final List<Definition> ALL = List.of(
            edit(
                    "add",
                    "A copy with the value at the index, or else at the end.",
                    (items, values) ->
                            items.add(values.length > 2 ? index(values[2], items, 1) : items.size(), values[1]),
                    LIST,
                    VALUE,
                    INDEX.optional()),
            read(
                    "addAll",
                    "The list followed by the other. If distinct, only the first of equal values is kept.",
                    Type.OBJECT,
                    ListFunctions::addAll,
                    LIST,
                    OTHER,
                    DISTINCT),
            read("clear", "An empty list.", Type.OBJECT, (items, values) -> List.of(), LIST),
            read("clone", "An equal list.", Type.OBJECT, (items, values) -> items, LIST),
            declare("list:collect", "A list of the values as they came, nulls included.")
                    .takes(VALUE, DISTINCT)
                    .returns(Type.OBJECT)
                    .aggregate((arguments, expiry) -> collecting(
                                    "list:collect", arguments, values -> Collections.singletonList(values[0]))
                            .plan(arguments, expiry)),
            read(
                    "contains",
                    "Whether the value is in the list.",
                    Type.BOOL,
                    (items, values) -> indexOf(items, values[1]) >= 0,
                    LIST,
                    VALUE),
            read(
                    "containsAll",
                    "Whether every value of the other is in the list.",
                    Type.BOOL,
                    (items, values) -> list(values[1]).stream().allMatch(memberOf(items)),
                    LIST,
                    OTHER),
            declare("list:create", "A list of the values, nulls included.")
                    .takes(VALUE.repeated())
                    .returns(Type.OBJECT)
                    .scalar(arguments ->
                            Strict.except(arguments, index -> true, values -> Limits.checked(Arrays.asList(values)))),
            read(
                    "get",
                    "The value at the index, counted from 0, or null if there is none.",
                    Type.OBJECT,
                    (items, values) -> (Integer) values[1] >= 0 && (Integer) values[1] < items.size()
                            ? items.get((Integer) values[1])
                            : null,
                    LIST,
                    INDEX),
            read(
                    "indexOf",
                    "The index where the value first occurs, or -1.",
                    Type.INT,
                    (items, values) -> indexOf(items, values[1]),
                    LIST,
                    VALUE),
            read("isEmpty", "Whether the list has no values.", Type.BOOL, (items, values) -> items.isEmpty(), LIST),
            declare("list:isList", "Whether the value is a list. Null is not.")
                    .takes(VALUE)
                    .returns(Type.BOOL)
                    .scalar(arguments -> event -> arguments.get(0).evaluate(event) instanceof List),
            read(
                    "lastIndexOf",
                    "The index where the value last occurs, or -1.",
                    Type.INT,
                    (items, values) -> indexes(items, values[1]).max().orElse(-1),
                    LIST,
                    VALUE),
            declare("list:merge", "The lists that are not null, one after another.")
                    .takes(LIST, DISTINCT)
                    .returns(Type.OBJECT)
                    .aggregate((arguments, expiry) -> {
                        Containers.vet(arguments, 1, "a list");
                        return collecting("list:merge", arguments, values -> orEmpty(values[0]))
                                .plan(arguments, expiry);
                    }),
            edit(
                    "remove",
                    "A copy without the value's first occurrence.",
                    (items, values) -> indexes(items, values[1]).findFirst().ifPresent(items::remove),
                    LIST,
                    VALUE),
            edit(
                    "removeAll",
                    "A copy without the values that are in the other.",
                    (items, values) -> items.removeIf(memberOf(list(values[1]))),
                    LIST,
                    OTHER),
            edit(
                    "removeByIndex",
                    "A copy without the value at the index.",
                    (items, values) -> items.remove(index(values[1], items, 0)),
                    LIST,
                    INDEX),
            edit(
                    "retainAll",
                    "A copy with only the values that are in the other.",
                    (items, values) -> items.removeIf(memberOf(list(values[1])).negate()),
                    LIST,
                    OTHER),
            edit(
                    declare("list:setValue", "A copy with the value in place of the one at the index.")
                            .alias("list:set"),
                    (items, values) -> items.set(index(values[1], items, 0), values[2]),
                    LIST,
                    INDEX,
                    VALUE),
            read("size", "The number of values.", Type.INT, (items, values) -> items.size(), LIST),
            declare("list:sort", "A copy sorted up ('ASC') or down ('DESC') with nulls last, or only reversed ('REV').")
                    .takes(LIST, Parameter.of("order", Type.STRING).constant().orElse("REV"))
                    .returns(Type.OBJECT)
                    .scalar(Sorting::evaluator),
            declare(
                    "list:tokenize",
                    "One event for each index. With several lists, the value is a list of each one's value there.")
                    .takes(LIST, Parameter.of("more", Type.OBJECT).repeated())
                    .returns(Result.adding(new Attribute("index", Type.INT), new Attribute("value", Type.OBJECT)))
                    .stream(arguments -> {
                Containers.vet(arguments, arguments.size(), "a list");
                return Tokenizer.of("list:tokenize", arguments, ListFunctions::tokens);
            }));

    private ListFunctions() {}

    private static Definition read(
            String name,
            String description,
            Type type,
            Declaration.Binary<List<?>, Object[]> body,
            Parameter... parameters) {
        return Containers.function(
                declare("list:" + name, description).returns(type),
                "a list",
                values -> body.apply(list(values[0]), values),
                parameters);
    }

    private static Definition edit(
            String name, String description, BiConsumer<List<Object>, Object[]> change, Parameter... parameters) {
        return edit(declare("list:" + name, description), change, parameters);
    }

    private static Definition edit(
            Declaration declaration, BiConsumer<List<Object>, Object[]> change, Parameter... parameters) {
        return Containers.function(
                declaration.returns(Type.OBJECT),
                "a list",
                values -> {
                    List<Object> copy = new ArrayList<>(list(values[0]));
                    change.accept(copy, values);
                    return Limits.checked(copy);
                },
                parameters);
    }

    private static Collecting collecting(String name, Arguments arguments, Collecting.Bringing bringing) {
        return new Collecting(
                name,
                1,
                bringing,
                (items, settings) -> (Boolean) settings.get(0) ? Alike.distinct(items) : items,
                Collecting.Overlap.ifDistinct(arguments, 1));
    }

    private static Object addAll(List<?> items, Object[] values) {
        List<Object> both = new ArrayList<>(items);
        both.addAll(list(values[1]));
        return Limits.checked((Boolean) values[2] ? Alike.distinct(both) : both);
    }

    /** @param spare how many indexes past the last value are allowed */
    private static int index(Object value, List<?> items, int spare) {
        int index = (Integer) value;
        if (index < 0 || index >= items.size() + spare) {
            throw new EventException("index " + index + " is outside a list of size " + items.size());
        }
        return index;
    }

    private static int indexOf(List<?> items, @Nullable Object value) {
        return indexes(items, value).findFirst().orElse(-1);
    }

    private static IntStream indexes(List<?> items, @Nullable Object value) {
        Predicate<Object> isAlike = Alike.to(value);
        return IntStream.range(0, items.size()).filter(index -> isAlike.test(items.get(index)));
    }

    private static Predicate<Object> memberOf(List<?> items) {
        Set<String> keys = items.stream().map(Alike::key).collect(Collectors.toSet());
        return value -> keys.contains(Alike.key(value));
    }

    private static List<?> orEmpty(@Nullable Object value) {
        return value == null ? List.of() : list(value);
    }

    private static List<Object[]> tokens(Object[] values) {
        List<List<?>> lists =
                Stream.of(values).<List<?>>map(ListFunctions::orEmpty).toList();
        int longest = lists.stream().mapToInt(List::size).max().orElse(0);
        Limits.checkTokens(longest);
        List<Object[]> tokens = new ArrayList<>(longest);
        for (int index = 0; index < longest; index++) {
            List<@Nullable Object> row = new ArrayList<>(lists.size());
            for (List<?> items : lists) {
                row.add(index < items.size() ? items.get(index) : null);
            }
            tokens.add(new Object[] {index, lists.size() == 1 ? row.get(0) : Limits.checked(row)});
        }
        return tokens;
    }
}
