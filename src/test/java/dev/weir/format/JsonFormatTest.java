package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.testing.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonFormatTest {
    private static String read(String options, String attributes, String body) {
        MessageReader reader = Run.compile("CREATE SOURCE S WITH (type='http'" + options + ") (" + attributes + ")")
                .intakes()
                .get(0)
                .reader();
        try {
            return Json.text(reader
                    .read(new Message(
                            body.getBytes(UTF_8), name -> Optional.of("42").filter(unused -> name.equals("N")), 10))
                    .stream()
                    .map(Arrays::asList)
                    .toList());
        } catch (EventException refused) {
            return refused.getMessage();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a int, b string   | {"b":"x","a":1,"other":[]}                    | [[1,"x"]]
            a int             | [{"event":{"a":1}},{"a":2}] {"event":{"a":3}} | [[1],[2],[3]]
            a int             | {"a":1,"event":{"a":2}}                       | [[1]]
            event object      | {"event":{"kind":1}}                          | [[{"kind":1}]]
            event object      | {"event":{"event":{"kind":1}}}                | [[{"kind":1}]]
            a int             | []                                            | []
            a int             | {"a":null}                                    | [[null]]
            a int, b bool     | {"a":"12","b":"TRUE"}                         | [[12,true]]
            a long, b float   | {"a":9007199254740993.0,"b":55.6}             | [[9007199254740993,55.6]]
            a string          | {"a":{"n":[1, 0.1234567890123456789012]}}     | [["{\\"n\\":[1,0.1234567890123456789012]}"]]
            a object          | {"a":123456789012345678901234567890}          | [[123456789012345678901234567890]]
            a int             | [{"a":1},{"A":1}]                             | event 1: field 'a' is missing
            a int             | {"a":1.5}                                     | event 0: field 'a': the number 1.5 does not fit an int
            a long            | {"a":9223372036854775808}                     | event 0: field 'a': the number 9223372036854775808 does not fit a long
            a float           | {"a":1e39}                                    | event 0: field 'a': the number 1.0E39 does not fit a float
            a double          | {"a":1e999999999}                             | a number in the JSON is out of range
            a double          | {"a":"NaN"}                                   | event 0: field 'a': expected a double but got the string "NaN"
            a string          | {"a":5}                                       | event 0: field 'a': expected a string but got the number 5
            a bool            | {"a":[]}                                      | event 0: field 'a': expected a bool but got an array
            a int             | [{"a":1},7]                                   | event 1: expected a JSON object but got the number 7
            a int             | {"a":1                                        | malformed JSON at line 1, column 7 (near /a): it ends too soon
            """)
    void fieldsGoToAttributesByName(String attributes, String body, String expected) {
        assertThat(read("", attributes, body)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.attributes.a='$.l[1].n'              | {"l":[{},{"n":2}]}        | [[2]]
            map.attributes.a='$.l.length()'          | {"l":[5,6]}               | [[2]]
            map.attributes.a='$.event.n'             | {"event":{"n":3}}         | [[3]]
            map.attributes.a='$'                     | [1,2]                     | [[1],[2]]
            map.attributes.a='trp:N'                 | {}                        | [[42]]
            map.attributes.a='trp:Other'             | {}                        | event 0: field 'a' (trp:Other) is missing
            map.attributes.a='$.l[5]'                | {"l":[]}                  | event 0: field 'a' ($.l[5]) is missing
            map.attributes.a='x.y', fail.on.missing.attribute='false' | {"x":1}  | [[null]]
            enclosing.element='$.p[?(@.a > 1)]'      | {"p":[{"a":1},{"a":2}]}   | [[2]]
            enclosing.element='$.p'                  | {"q":1}                   | event 0: the enclosing element $.p is missing
            """)
    void aMappingFindsItsValue(String options, String body, String expected) {
        assertThat(read(", " + options, "a int", body)).isEqualTo(expected);
    }

    @Test
    void aDotAloneMapsTheWholeMessage() {
        assertThat(read("", "a string = '.'", "{\"b\":1}")).isEqualTo(Json.text(List.of(List.of("{\"b\":1}"))));
    }

    @Test
    void nestingIsTakenUpToItsLimit() {
        assertThat(read("", "a object", "{\"a\":" + "[".repeat(199) + "]".repeat(199) + "}"))
                .startsWith("[[[");
        assertThat(read("", "a object", "{\"a\":" + "[".repeat(200) + "]".repeat(200) + "}"))
                .isEqualTo("the JSON is nested more than 200 deep");
    }

    @Test
    void theExampleOfASourceIsAMessageThatItTakes() {
        MessageReader reader = Run.compile(
                        "CREATE SOURCE S WITH (type='http', enclosing.element='p') (a object = 'x', b int = 'x.y', c bool, d long = 'trp:N')")
                .intakes()
                .get(0)
                .reader();
        MessageReader.Example example = reader.example().orElseThrow();
        assertThat(reader.read(new Message(
                        example.body().getBytes(UTF_8),
                        name -> Optional.ofNullable(example.properties().get(name)),
                        1)))
                .containsExactly(new Object[] {Map.of("y", 1), 1, true, 1L});
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.type='json'                                  | {"event":{"s":"a\\"b","price":55.6}}
            enclosing.element='$.x.y'                        | {"x":{"y":{"event":{"s":"a\\"b","price":55.6}}}}
            map.payload='{"Price":{{price}}}'                | {"Price":55.6}
            map.payload='{"t":"\\"{{s}} {{price}}","v":{{s}}}' | {"t":"\\"a\\"b 55.6","v":"a\\"b"}
            map.payload='{{s}}'                              | a"b
            """)
    void anEventIsWrittenWithItsValuesEscaped(String options, String expected) {
        StreamPlan stream = Run.compile("CREATE SINK S WITH (type='log', " + options + ") (s string, price float)")
                .plan()
                .streams()
                .get(0);
        assertThat(Formats.writer(stream.sinks().get(0), stream.attributes()).write(new Object[] {"a\"b", 55.6f}))
                .isEqualTo(expected);
    }
}
