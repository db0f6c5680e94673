package dev.weir.function.collection;

import static dev.weir.function.Examples.fails;
import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.json;
import static dev.weir.function.Examples.over;
import static dev.weir.function.Examples.parsed;
import static dev.weir.function.Examples.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.Json;
import dev.weir.testing.Run;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class ListFunctionsTest {
    private static final String ABA = "list:create('a', 'b', 'a')";
    private static final String AC = "list:create('a', 'c')";

    @TestFactory
    List<DynamicTest> buildsChangedCopies() {
        return List.of(
                gives("list:create()", json("[]")),
                gives("list:create(1, 'a', noInt, 2.5)", json("[1,'a',null,2.5]")),
                gives("list:add(" + AC + ", 1)", json("['a','c',1]")),
                gives("list:add(" + AC + ", noInt, 0)", json("[null,'a','c']")),
                gives("list:add(" + AC + ", 'd', 2)", json("['a','c','d']")),
                fails("list:add(" + AC + ", 'd', 3)", "list:add: index 3 is outside a list of size 2"),
                gives("list:addAll(" + ABA + ", " + AC + ")", json("['a','b','a','a','c']")),
                gives("list:addAll(" + ABA + ", " + AC + ", true)", json("['a','b','c']")),
                gives("list:clear(" + AC + ")", json("[]")),
                gives("list:clone(" + AC + ")", json("['a','c']")),
                gives("list:remove(" + ABA + ", 'a')", json("['b','a']")),
                gives("list:remove(list:create(5, 0), 0)", json("[5]")),
                gives("list:remove(" + AC + ", 'z')", json("['a','c']")),
                gives("list:removeAll(" + ABA + ", " + AC + ")", json("['b']")),
                gives("list:retainAll(" + ABA + ", " + AC + ")", json("['a','a']")),
                gives("list:removeByIndex(" + ABA + ", 1)", json("['a','a']")),
                fails("list:removeByIndex(" + AC + ", 2)", "index 2 is outside"),
                gives("list:setValue(" + AC + ", 1, true)", json("['a',true]")),
                gives("list:set(" + AC + ", 0, 'z')", json("['z','c']")),
                fails("list:setValue(" + AC + ", -1, 1)", "index -1 is outside"));
    }

    @TestFactory
    List<DynamicTest> looksIntoLists() {
        return List.of(
                gives("list:get(" + ABA + ", 1)", "b"),
                gives("list:get(" + ABA + ", 3)", null),
                gives("list:get(" + ABA + ", -1)", null),
                gives("list:contains(" + AC + ", 'c')", true),
                gives("list:contains(" + AC + ", noString)", false),
                gives("list:contains(list:create(1), 1.0)", true),
                gives("list:contains(list:create(1), '1')", false),
                gives(
                        "list:contains(" + parsed("[{a:1,b:[2]}]") + ", map:create('b', list:create(2L), 'a', 1f))",
                        true),
                gives("list:contains(" + parsed("[['a','b']]") + ", list:create('ab'))", false),
                gives("list:containsAll(" + ABA + ", list:create('b', 'a'))", true),
                gives("list:containsAll(" + ABA + ", " + AC + ")", false),
                gives("list:indexOf(" + ABA + ", 'a')", 0),
                gives("list:indexOf(" + ABA + ", 'z')", -1),
                gives("list:lastIndexOf(" + ABA + ", 'a')", 2),
                gives("list:lastIndexOf(" + ABA + ", 'z')", -1),
                gives("list:isEmpty(list:create())", true),
                gives("list:isEmpty(" + AC + ")", false),
                gives("list:isList(" + AC + ")", true),
                gives("list:isList('a')", false),
                gives("list:isList(nothing)", false),
                gives("list:size(" + ABA + ")", 3),
                gives("list:size(createSet(1))", 1),
                fails("list:size(map:create())", "expected a list but got an object"),
                refused("list:addAll(nothing, 'a')", "argument 2 must be a list, but this is a string"),
                refused("list:merge(1)", "argument 1 must be a list"));
    }

    @TestFactory
    List<DynamicTest> sorts() {
        return List.of(
                gives(
                        "list:sort(" + parsed("[10, null, 2.5, 3, 1e30, 99999999999999999999]") + ", 'ASC')",
                        json("[2.5,3,10,99999999999999999999,1.0E30,null]")),
                gives("list:sort(list:create(1, math:ln(0), 0.5), 'ASC')", json("['-Infinity',0.5,1]")),
                gives("list:sort(list:create('b', noString, 'c', 'a'), 'desc')", json("['c','b','a',null]")),
                gives("list:sort(list:create(2, 3, 1), 'REV')", json("[1,3,2]")),
                gives("list:sort(list:create(2, 3, 1))", json("[1,3,2]")),
                fails("list:sort(list:create(1, 'a'), 'ASC')", "cannot put the string \"a\" and the number 1 in order"),
                refused("list:sort(nothing, 'up')", "the order must be"));
    }

    @TestFactory
    List<DynamicTest> limitsDepthAndSize() {
        return List.of(
                gives("list:size(list:create(" + nested(199) + "))", 1),
                fails("list:create(" + nested(200) + ")", "nested more than 200 deep"),
                fails("list:add(list:create(), " + nested(200) + ")", "nested more than 200 deep"),
                fails("list:collect(" + nested(200) + ")", "list:collect: the result would be nested"),
                fails("list:create(str:repeat('a', 9000000), str:repeat('a', 9000000))", "larger than 16 MiB"));
    }

    @TestFactory
    Stream<DynamicTest> givesNullForANullList() {
        return Stream.of(
                        "add(nothing, 1)",
                        "add(" + AC + ", 1, noInt)",
                        "addAll(" + AC + ", nothing)",
                        "clear(nothing)",
                        "clone(null)",
                        "contains(nothing, 1)",
                        "containsAll(" + AC + ", nothing)",
                        "get(nothing, 0)",
                        "indexOf(nothing, 1)",
                        "isEmpty(nothing)",
                        "lastIndexOf(nothing, 1)",
                        "remove(nothing, 1)",
                        "removeAll(nothing, nothing)",
                        "removeByIndex(nothing, 0)",
                        "retainAll(nothing, nothing)",
                        "setValue(nothing, 0, 1)",
                        "size(nothing)",
                        "sort(nothing)")
                .map(call -> gives("list:" + call, null));
    }

    @Test
    void leavesTheListAsItWas() {
        assertThat(over(
                                "object",
                                "list:add(x, 0) AS a, list:sort(x, 'ASC') AS b, list:clear(x) AS c, x",
                                "",
                                Json.parse("[2,1]"))
                        .rows())
                .containsExactly("[2,1,0],[1,2],[],[2,1]");
    }

    @Test
    void collectsWhatIsInTheWindow() {
        assertThat(over(
                                "int",
                                "list:collect(x) AS every, list:collect(x, true) AS once",
                                " WINDOW SLIDING_LENGTH(3)",
                                1,
                                2,
                                1,
                                null)
                        .rows())
                .containsExactly("[1],[1]", "[1,2],[1,2]", "[1,2,1],[1,2]", "[2,1,null],[2,1,null]");
        assertThat(over(
                                "int",
                                "list:collect(x) AS every, list:collect(x, true) AS once",
                                " WINDOW TUMBLING_LENGTH(3)",
                                1,
                                null,
                                1,
                                2,
                                2,
                                1)
                        .rows())
                .containsExactly("[1,null,1],[1,null]", "[2,2,1],[2,1]");
    }

    @Test
    void mergesWhatIsInTheWindow() {
        Run run = over(
                "object",
                "list:merge(x) AS every, list:merge(x, true) AS once",
                " WINDOW SLIDING_LENGTH(2)",
                List.of(1, 2),
                List.of(2, 3),
                null,
                "a",
                List.of(4));
        assertThat(run.rows()).containsExactly("[1,2],[1,2]", "[1,2,2,3],[1,2,3]", "[2,3],[2,3]", "[4],[4]");
        assertThat(run.failures()).containsExactly("list:merge: expected a list but got the string \"a\"");
    }

    @Test
    void makesAnEventOfEachIndex() {
        assertThat(over("object", "index, value", "#list:tokenize(x)", List.of("a", "b"), null, List.of())
                        .rows())
                .containsExactly("0,a", "1,b");
        assertThat(over("object", "index, value", "#list:tokenize(x, list:create(1))", List.of("a", "b"))
                        .rows())
                .containsExactly("0,[\"a\",1]", "1,[\"b\",null]");
        assertThat(over("object", "value", "#list:tokenize(x)", Collections.nCopies(100_001, 0))
                        .failures())
                .containsExactly("list:tokenize: the event would make more than 100000 events");
    }

    private static String nested(int depth) {
        return parsed("[".repeat(depth) + "]".repeat(depth));
    }
}
