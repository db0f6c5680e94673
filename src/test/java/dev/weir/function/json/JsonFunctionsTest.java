package dev.weir.function.json;

import static dev.weir.function.Examples.fails;
import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.json;
import static dev.weir.function.Examples.over;
import static dev.weir.function.Examples.refused;
import static dev.weir.function.Examples.sent;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.Json;
import dev.weir.testing.Run;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFunctionsTest {
    private static final String PERSON =
            "\"{'name':'John','age':23,'pay':1.5,'id':5000000000,'wed':true,'none':null,'home':{'city':'NY'},'no':[],'pets':[{'n':'a','kg':2},{'n':'b','kg':9}]}\"";

    private static String at(String function, String path) {
        return "json:" + function + "(" + PERSON + ", \"" + path + "\")";
    }

    @TestFactory
    List<DynamicTest> getsAValueOnlyAsATypeThatItFits() {
        return List.of(
                gives(at("getBool", "$.wed"), true),
                gives(at("getBool", "$.name"), null),
                gives(at("getInt", "$.age"), 23),
                gives(at("getInt", "$.pay"), null),
                gives(at("getInt", "$.id"), null),
                gives(at("getLong", "$.age"), 23L),
                gives(at("getLong", "id"), 5_000_000_000L),
                gives(at("getLong", "$.name"), null),
                gives(at("getFloat", "$.pay"), 1.5f),
                gives(at("getFloat", "$.wed"), null),
                gives(at("getDouble", "$.age"), 23.0),
                gives(at("getDouble", "$.missing"), null),
                gives(at("getString", "$.name"), "John"),
                gives(at("getString", "$.age"), "23"),
                gives(at("getString", "$.home"), "{\"city\":\"NY\"}"),
                gives(at("getString", "$.none"), null),
                gives(at("getObject", "$.home"), json("{'city':'NY'}")),
                gives(at("getObject", "$.age"), 23),
                gives(at("getObject", "$.missing"), null),
                gives("json:getString(" + at("getObject", "$.home") + ", '$.city')", "NY"),
                gives("json:getInt(map:create('a', 1), 'a')", 1));
    }

    @TestFactory
    List<DynamicTest> followsPaths() {
        return List.of(
                gives(at("getString", "$.pets[1].n"), "b"),
                gives(at("getString", "$.pets[-1].n"), "b"),
                gives(at("getString", "$.pets[5].n"), null),
                gives(at("getObject", "$['home']"), json("{'city':'NY'}")),
                gives(at("getObject", "$.pets[*].kg"), json("[2,9]")),
                gives(at("getObject", "$..n"), json("['a','b']")),
                gives(at("getObject", "$['age','home']"), json("{'age':23,'home':{'city':'NY'}}")),
                gives(at("getObject", "$.pets[?(@.kg > 5)]"), json("[{'n':'b','kg':9}]")),
                gives(at("getInt", "$.pets.length()"), 2),
                gives("json:getString(" + PERSON + ", " + sent("'$.pets[0].n'") + ")", "a"),
                gives(at("isExists", "$.home.city"), true),
                gives(at("isExists", "$.none"), true),
                gives(at("isExists", "$.no"), true),
                gives(at("isExists", "$['no']"), true),
                gives(at("isExists", "$.salary"), false),
                gives(at("isExists", "$.pets[2]"), false),
                gives(at("isExists", "$.pets[?(@.kg > 5)]"), true),
                gives(at("isExists", "$.pets[?(@.kg > 50)]"), false));
    }

    @TestFactory
    List<DynamicTest> boundsTheWorkOfAPath() {
        String deep = "str:concat(str:repeat('[', 150), str:repeat(']', 150))";
        return List.of(
                refused(at("getString", "$.a[b]"), "is not a JSONPath"),
                refused(at("getObject", "$.pets[?(@.n =~ /a/)]"), "a filter cannot use =~"),
                fails("json:getInt('{}', " + sent("'$.a[b]'") + ")", "is not a JSONPath"),
                fails(
                        "json:getObject('[]', " + sent("'$[?(@.a)]'") + ")",
                        "only a constant JSONPath may have a filter"),
                fails("json:isExists(" + deep + ", '$" + "[0,0]".repeat(100) + "')", "more than 100000000 steps"),
                fails("json:getObject(" + deep + ", '$..*..*..*..*..*..*')", "more than 100000000 steps"),
                fails("json:getObject('[1]', '$[-2000000000:1]')", "more than 100000000 steps"));
    }

    @TestFactory
    List<DynamicTest> readsAndWritesText() {
        return List.of(
                gives("json:toObject('{\"a\": [1, 2.5, null]}')", json("{'a':[1,2.5,null]}")),
                gives(
                        "json:toObject(\"{a: 'x', b: 0.12345678901234567890}\")",
                        json("{'a':'x','b':0.12345678901234567890}")),
                gives("json:toObject('7')", 7),
                gives("json:toString(map:create('a', 'say \"hi\"'))", "{\"a\":\"say \\\"hi\\\"\"}"),
                fails("json:toObject('{\"a\": ')", "json:toObject: malformed JSON at line 1"),
                fails("json:getInt('{} {}', 'a')", "expected one value but found 2"),
                fails(
                        "json:toObject(str:concat(str:repeat('[', 201), str:repeat(']', 201)))",
                        "nested more than 200 deep"));
    }

    @TestFactory
    List<DynamicTest> setsElementsInACopy() {
        return List.of(
                gives("json:setElement('{a:1}', '$', 40, 'age')", json("{'a':1,'age':40}")),
                gives("json:setElement('{a:1,b:2}', '$', true, 'a')", json("{'a':true,'b':2}")),
                gives("json:setElement('{}', '$', \"{'c' : 'US'}\", 'home')", json("{'home':{'c':'US'}}")),
                gives("json:setElement('{}', '$', " + sent("'[1]'") + ", 'note')", json("{'note':'[1]'}")),
                gives("json:setElement('{}', '$', '[draft]', 'note')", json("{'note':'[draft]'}")),
                gives("json:setElement('{}', '$', noInt, 'a')", json("{'a':null}")),
                gives("json:setElement('{a:[1]}', '$.a', 'book')", json("{'a':[1,'book']}")),
                gives("json:setElement('{price:9}', 'price', 4.5)", json("{'price':4.5}")),
                gives("json:setElement('{a:[1,2]}', \"$['a'][-1]\", 0)", json("{'a':[1,0]}")),
                gives("json:setElement('[{},{}]', '$[*]', 1, 'n')", json("[{'n':1},{'n':1}]")),
                gives("json:setElement('{a:1}', '$.home', 'city', 'SF')", json("{'a':1}")),
                fails(
                        "json:setElement('{a:1}', '$.a', 1, 'k')",
                        "a key needs an object, but the path leads to the number 1"),
                fails(
                        "json:setElement('[]', '$', json:toObject(str:concat(str:repeat('[', 200), str:repeat(']', 200))))",
                        "nested more than 200 deep"),
                refused("json:setElement('{}', '$..a', 1)", "is not a JSONPath of names, indexes and wildcards"));
    }

    @Test
    void leavesTheDocumentAsItWas() {
        assertThat(over("object", "json:setElement(x, '$.a', 2) AS changed, x", "", Json.parse("{\"a\":[1]}"))
                        .rows())
                .containsExactly("{\"a\":[1,2]},{\"a\":[1]}");
    }

    @TestFactory
    Stream<DynamicTest> givesNullForNull() {
        return Stream.of(
                        "getBool(nothing, 'a')",
                        "getDouble('{}', noString)",
                        "getFloat(noString, 'a')",
                        "getInt(nothing, 'a')",
                        "getLong(nothing, 'a')",
                        "getObject(nothing, '$')",
                        "getString(nothing, 'a')",
                        "isExists(nothing, 'a')",
                        "setElement(nothing, '$', 1)",
                        "setElement('{}', '$', 1, noString)",
                        "toObject(noString)",
                        "toString(nothing)")
                .map(call -> gives("json:" + call, null));
    }

    @Test
    void makesAnEventOfEachElement() {
        Object[] documents = {"{a:[1,'x',{b:2},null]}", "{a:'one'}", "{a:[]}", "{}", null};
        assertThat(over("string", "jsonElement", "#json:tokenize(x, '$.a')", documents)
                        .column("jsonElement"))
                .containsExactly("1", "x", "{\"b\":2}", null, "one");
        assertThat(over("string", "jsonElement", "#json:tokenizeAsObject(x, '$.a', true)", documents)
                        .column("jsonElement"))
                .containsExactly(1, "x", Map.of("b", 2), null, "one");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json:tokenize", "json:tokenizeAsObject"})
    void passesOnAnEventWithNoElementsIfAskedAndFailsOnlyABadOne(String function) {
        Run run = over("string", "x, jsonElement", "#" + function + "(x, 'a', false)", "{}", "{", "{a:[]}", "{a:1}");
        assertThat(run.rows()).containsExactly("{},null", "{a:[]},null", "{a:1},1");
        assertThat(run.failures()).singleElement().asString().startsWith(function + ": malformed JSON");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            json:group(x)                    | [{"a":1},{"a":1.0},"John",7]
            json:group(x, true)              | [{"a":1},"John",7]
            json:group(x, 'r')               | {"r":[{"a":1},{"a":1.0},"John",7]}
            json:group(x, 'r', true)         | {"r":[{"a":1},"John",7]}
            json:group(x, '')                | [{"a":1},{"a":1.0},"John",7]
            json:groupAsObject(x)            | [{"a":1},{"a":1.0},"John",7]
            json:groupAsObject(x, true)      | [{"a":1},"John",7]
            json:groupAsObject(x, 'r')       | {"r":[{"a":1},{"a":1.0},"John",7]}
            json:groupAsObject(x, 'r', true) | {"r":[{"a":1},"John",7]}
            """)
    void groupsTheElementsOfABatch(String call, String expected) {
        assertThat(over(
                                "object",
                                call + " AS v",
                                " WINDOW TUMBLING_LENGTH(5)",
                                "{a:1}",
                                Map.of("a", 1.0),
                                null,
                                "John",
                                "7")
                        .rows())
                .containsExactly(expected);
    }

    @Test
    void scattersChangesAndGathersTheElementsOfAnEvent() {
        Run run = Run.of("""
                CREATE STREAM Orders (body string);
                INSERT INTO Lines SELECT jsonElement AS line FROM Orders#json:tokenize(body, '$.lines');
                INSERT INTO Doubled
                SELECT json:toString(json:setElement(line, 'n', json:getInt(line, 'n') * 2)) AS line FROM Lines;
                INSERT INTO Gathered SELECT json:group(line) AS lines FROM Doubled WINDOW TUMBLING_LENGTH(2);
                INSERT INTO Out SELECT str:fillTemplate('all: {{1}}', lines) AS body FROM Gathered;
                """);
        assertThat(run.send("Orders", "{lines: [{n: 1}, {n: 4}]}").rows("Out"))
                .containsExactly("all: [{\"n\":2},{\"n\":8}]");
    }

    @Test
    void groupsWhatIsInTheWindowAndLeavesOutABadEvent() {
        Run run = over("string", "json:group(x) AS v", " WINDOW SLIDING_LENGTH(2)", "[1]", "[", "[2]", "[3]");
        assertThat(run.rows()).containsExactly("[[1]]", "[[2]]", "[[2],[3]]");
        assertThat(run.failures()).singleElement().asString().startsWith("json:group: malformed JSON");
    }
}
