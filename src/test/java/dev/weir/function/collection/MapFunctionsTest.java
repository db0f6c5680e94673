package dev.weir.function.collection;

import static dev.weir.function.Examples.fails;
import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.json;
import static dev.weir.function.Examples.over;
import static dev.weir.function.Examples.parsed;
import static dev.weir.function.Examples.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class MapFunctionsTest {
    private static final String AB = "map:create('a', 1, 'b', 2)";
    private static final String BC = "map:create('b', 3, 'c', 4)";

    @TestFactory
    List<DynamicTest> buildsChangedCopies() {
        return List.of(
                gives("map:create()", json("{}")),
                gives("map:create(1, 'one', 'k', noInt, 1L, 'uno')", json("{'1':'uno','k':null}")),
                refused("map:create('a')", "the last key has no value"),
                gives(
                        "map:createFromJSON('{\"symbol\": \"IBM\", \"price\": 200}')",
                        json("{'symbol':'IBM','price':200}")),
                fails("map:createFromJSON('[1]')", "expected a map but got an array"),
                gives("map:clear(" + AB + ")", json("{}")),
                gives("map:clone(" + AB + ")", json("{'a':1,'b':2}")),
                gives("map:put(" + AB + ", 'c', noInt)", json("{'a':1,'b':2,'c':null}")),
                gives("map:put(" + AB + ", 'a', 'x')", json("{'a':'x','b':2}")),
                gives("map:put(map:create(1, 1), 1.0, 2)", json("{'1':2}")),
                gives("map:putAll(" + AB + ", " + BC + ")", json("{'a':1,'b':3,'c':4}")),
                gives("map:putIfAbsent(" + AB + ", 'a', 9)", json("{'a':1,'b':2}")),
                gives("map:putIfAbsent(" + AB + ", 7, 9)", json("{'a':1,'b':2,'7':9}")),
                gives("map:remove(" + AB + ", 'a')", json("{'b':2}")),
                gives("map:remove(" + AB + ", 1)", json("{'a':1,'b':2}")),
                gives("map:replace(" + AB + ", 'a', 9)", json("{'a':9,'b':2}")),
                gives("map:replace(" + AB + ", 'z', 9)", json("{'a':1,'b':2}")),
                gives("map:replaceAll(" + AB + ", " + BC + ")", json("{'a':1,'b':3}")),
                gives("map:combineByKey(" + AB + ", " + BC + ")", json("{'a':[1,null],'b':[2,3],'c':[null,4]}")),
                gives(
                        "map:combineByKey(" + AB + ", map:create(), " + AB + ")",
                        json("{'a':[1,null,1],'b':[2,null,2]}")),
                fails(
                        "map:put(" + AB + ", 'k', " + parsed("[".repeat(200) + "]".repeat(200)) + ")",
                        "nested more than 200 deep"));
    }

    @TestFactory
    List<DynamicTest> looksIntoMaps() {
        return List.of(
                gives("map:get(" + AB + ", 'b')", 2),
                gives("map:get(" + AB + ", 'z')", null),
                gives("map:get(" + AB + ", 'z', 'none')", "none"),
                gives("map:get(" + AB + ", 'a', noInt)", 1),
                gives("map:get(map:create('a', noInt), 'a', 0)", 0),
                gives("map:get(map:create(1L, 'one'), 1)", "one"),
                gives("map:containsKey(" + AB + ", 'a')", true),
                gives("map:containsKey(map:create('1', 0), 1)", false),
                gives("map:containsValue(" + AB + ", 2L)", true),
                gives("map:containsValue(" + AB + ", 'a')", false),
                gives("map:isEmpty(map:create())", true),
                gives("map:isEmpty(" + AB + ")", false),
                gives("map:isMap(" + AB + ")", true),
                gives("map:isMap(list:create())", false),
                gives("map:isMap(nothing)", false),
                gives("map:keys(" + AB + ")", List.of("a", "b")),
                gives("map:values(" + AB + ")", List.of(1, 2)),
                gives("map:size(" + AB + ")", 2),
                gives("map:toJSON(" + AB + ")", "{\"a\":1,\"b\":2}"),
                fails("map:size(list:create())", "expected a map but got an array"),
                refused("map:get('{}', 'a')", "argument 1 must be a map, but this is a string"));
    }

    @TestFactory
    Stream<DynamicTest> givesNullForANullMapOrKey() {
        return Stream.of(
                        "clear(nothing)",
                        "clone(nothing)",
                        "combineByKey(" + AB + ", nothing)",
                        "containsKey(" + AB + ", noInt)",
                        "containsValue(nothing, 1)",
                        "create(noString, 1)",
                        "createFromJSON(noString)",
                        "get(nothing, 1)",
                        "isEmpty(nothing)",
                        "keys(nothing)",
                        "put(" + AB + ", noString, 1)",
                        "putAll(" + AB + ", nothing)",
                        "putIfAbsent(nothing, 1, 1)",
                        "remove(nothing, 1)",
                        "replace(nothing, 1, 1)",
                        "replaceAll(nothing, nothing)",
                        "size(nothing)",
                        "toJSON(nothing)",
                        "values(nothing)")
                .map(call -> gives("map:" + call, null));
    }

    @Test
    void leavesTheMapAsItWas() {
        assertThat(over("object", "map:put(x, 'a', 2) AS a, map:remove(x, 'a') AS b, x", "", Json.parse("{\"a\":1}"))
                        .rows())
                .containsExactly("{\"a\":2},{},{\"a\":1}");
    }

    @Test
    void collectsTheNewestValueOfEachKeyInTheWindow() {
        String selection = "map:collect(x % 10, x) AS v";
        assertThat(over("int", selection, " WINDOW SLIDING_LENGTH(2)", 1, 11, 2, null)
                        .column("v"))
                .containsExactly(Map.of(1, 1), Map.of(1, 11), Map.of(1, 11, 2, 2), Map.of(2, 2));
        assertThat(over("int", selection, " WINDOW TUMBLING_LENGTH(3)", 1, 2, 11, 3, 3, 3)
                        .rows())
                .containsExactly("{\"1\":11,\"2\":2}", "{\"3\":3}");
    }

    @Test
    void mergesTheMapsInTheWindow() {
        Object[] maps = {Json.parse("{\"a\":1,\"b\":1}"), Map.of("b", 2), null, Map.of("c", 3)};
        assertThat(over("object", "map:merge(x) AS v", " WINDOW SLIDING_LENGTH(2)", maps)
                        .column("v"))
                .containsExactly(Map.of("a", 1, "b", 1), Map.of("a", 1, "b", 2), Map.of("b", 2), Map.of("c", 3));
        assertThat(over("object", "map:merge(x) AS v", " WINDOW TUMBLING_LENGTH(2)", maps)
                        .column("v"))
                .containsExactly(Map.of("a", 1, "b", 2), Map.of("c", 3));
    }

    @Test
    void makesAnEventOfEachKey() {
        assertThat(over("object", "key, value", "#map:tokenize(x)", Json.parse("{\"b\":1,\"a\":null}"), null)
                        .rows())
                .containsExactly("b,1", "a,null");
        assertThat(over("object", "key, value", "#map:tokenize(x, " + BC + ")", Map.of("b", 0))
                        .rows())
                .containsExactly("b,[0,3]", "c,[null,4]");
    }
}
