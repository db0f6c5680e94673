package dev.weir.function.text;

import static dev.weir.function.Examples.fails;
import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.over;
import static dev.weir.function.Examples.refused;
import static dev.weir.function.Examples.sent;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.testing.Run;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFunctionsTest {
    @TestFactory
    List<DynamicTest> measuresAndCutsByWholeCharacters() {
        return List.of(
                gives("str:length('Hello World')", 11),
                gives("str:length('a😀')", 2),
                gives("str:charAt('a😀b', 1)", "😀"),
                gives("str:charAt('a😀b', 2)", "b"),
                fails("str:charAt('ab', 2)", "str:charAt: index 2 is past the end of a text of length 2"),
                refused("str:charAt('ab', -1)", "the index must not be negative, but is -1"),
                fails("str:charAt('ab', " + sent("-1") + ")", "must not be negative"),
                gives("str:substr('Hello World', 6)", "World"),
                gives("str:substr('Hello World', 3, 4)", "lo W"),
                gives("str:substr('😀😁😂', 1, 1)", "😁"),
                gives("str:substr('abc', 1, 2147483647)", "bc"),
                gives("str:substr('abc', 3)", ""),
                fails("str:substr('abc', 4)", "index 4 is past the end"),
                refused("str:substr('abc', 0, -1)", "the length must not be negative"),
                gives("str:reverse('a😀b')", "b😀a"),
                gives("str:trim(' \ta b  ')", "a b"),
                gives("str:charFrequency('gdn,ABM,NSFT', ',')", 2),
                refused("str:charFrequency('a', 'ab')", "expected one character"));
    }

    @TestFactory
    List<DynamicTest> comparesAndSearches() {
        return List.of(
                gives("str:contains('made by gdn', 'gdn')", true),
                gives("str:contains('made by gdn', 'g.n')", false),
                gives("str:contains(str:repeat('a', 2000000), str:concat(str:repeat('a', 1000000), 'b'))", false),
                gives(
                        "str:contains(str:concat(str:repeat('ab', 50), 'cd'), str:concat(str:repeat('ab', 20), 'c'))",
                        true),
                gives("str:equalsIgnoreCase('gdn', 'GDN')", true),
                gives("str:equalsIgnoreCase('gdn', 'GDM')", false),
                gives("str:strcmp('AbC', 'Hello')", -7),
                gives("str:strcmp('b', 'a')", 1),
                gives("str:strcmp('a', 'a')", 0));
    }

    @TestFactory
    List<DynamicTest> changesCaseAndEncoding() {
        return List.of(
                gives("str:lower('GDN cep I')", "gdn cep i"),
                gives("str:upper('Straße i')", "STRASSE I"),
                gives("str:upper(str:repeat('ß', 1000000)) == str:repeat('SS', 1000000)", true),
                gives("str:lower(str:repeat('ΣΟΦΟΣ ', 100))", "σοφος ".repeat(100)),
                gives("str:lower(str:concat('A', str:repeat('𐐀', 100)))", "a" + "𐐨".repeat(100)),
                gives("str:hex('MySQL é')", "4D7953514C20C3A9"),
                gives("str:unhex('4d7953514c20C3A9')", "MySQL é"),
                fails("str:hex(str:repeat('a', 9000000))", "more than 16777216 characters"),
                fails("str:unhex('4d7')", "expected pairs of hexadecimal digits"),
                fails("str:unhex('zz')", "expected pairs of hexadecimal digits"),
                fails("str:unhex('ff')", "are not UTF-8"));
    }

    @TestFactory
    List<DynamicTest> buildsTextsUpToTheLimit() {
        return List.of(
                gives("str:concat('D533', '8JU^', 'XYZ')", "D5338JU^XYZ"),
                gives("str:concat('n', 1, true, 2.5, list:create('a'))", "n1true2.5[\"a\"]"),
                gives("str:coalesce(noString, 'B', 'C')", "B"),
                gives("str:coalesce(noInt, 2L)", 2L),
                gives("str:repeat('ab', 3)", "ababab"),
                gives("str:repeat('ab', 0)", ""),
                gives("str:length(str:repeat('ab', 8388608))", 16_777_216),
                fails("str:repeat('ab', 8388609)", "more than 16777216 characters"),
                fails("str:repeat('ab', 2147483647)", "more than 16777216 characters"),
                fails("str:concat(str:repeat('ab', 8388608), 'c')", "more than 16777216 characters"),
                refused("str:repeat('ab', -1)", "the count must not be negative"));
    }

    @TestFactory
    List<DynamicTest> fillsTemplatesOnce() {
        return List.of(
                gives("str:fillTemplate('{{1}} > 100 && {{2}} < {{1}}', 200, 'x')", "200 > 100 && x < 200"),
                gives("str:fillTemplate('{{1}} {{2}}', '{{2}}', '$1')", "{{2}} $1"),
                gives("str:fillTemplate('{\"a\":{{1}}}', list:create(1))", "{\"a\":[1]}"),
                gives("str:fillTemplate('{{first name}}:{{7}}', map:create('first name', 'Ann', 7, true))", "Ann:true"),
                gives("str:fillTemplate('{{1}}', map:create('a', 1))", "{\"a\":1}"),
                gives("str:fillTemplate('{{a}}', map:create('a', noInt))", null),
                fails("str:fillTemplate('{{b}}', map:create('a', 1))", "there is no value for {{b}}"),
                fails("str:fillTemplate(" + sent("'{{0}}'") + ", 1)", "there is no value for {{0}}"),
                refused("str:fillTemplate('{{3}}', 1, 2)", "there is no value for {{3}}"),
                fails("str:fillTemplate(str:repeat('{{1}}', 5000), str:repeat('a', 5000))", "more than 16777216"));
    }

    @TestFactory
    List<DynamicTest> matchesAndSplitsByPattern() {
        return List.of(
                gives("str:regexp('gdn abcdh', 'gdn(.*h)')", true),
                gives("str:regexp('gdn abcdhx', 'gdn(.*h)')", false),
                gives("str:substr('id 42 ok', '[0-9]+')", "42"),
                gives("str:substr('k=v', '(.)=(.)', 2)", "v"),
                gives("str:substr('abc', '[0-9]+')", null),
                gives("str:split('gdn,ABM,NSFT', ',', 0)", "gdn"),
                gives("str:split('gdn,ABM,NSFT', ',', 2)", "NSFT"),
                gives("str:split('/a?b=1', '\\?', 0)", "/a"),
                gives("str:split(',a,,', ',', 0)", ""),
                gives("str:split(',a,,', ',', 3)", ""),
                gives("str:split('abc', '', 1)", "b"),
                gives("str:split('a,b', ',', 2)", null),
                refused("str:split('a', '?', 0)", "is not a regular expression"),
                refused("str:split('a', ',', -1)", "must not be negative"));
    }

    @TestFactory
    List<DynamicTest> replacesMatches() {
        return List.of(
                gives("str:replaceAll('hello hi hello', 'hello', 'test')", "test hi test"),
                gives("str:replaceFirst('hello hi hello', 'hello', 'test')", "test hi hello"),
                gives("str:replaceFirst('hello gdn A hello', 'gdn(.*)A', 'XXXX')", "hello XXXX hello"),
                gives("str:replaceAll('ab', '', '-')", "-a-b-"),
                gives("str:replaceAll('a=1 b=2', '(.)=(.)', '$2:$10\\$')", "1:a0$ 2:b0$"),
                gives("str:replaceAll('ab', '(?<first>a)|(b)', '[${first}]')", "[a][]"),
                gives("str:replaceAll('aab', '(?<same>.)\\1', '${same}')", "ab"),
                gives("str:replaceAll('price', '(price)', " + sent("'$1\\'") + ")", "$1\\"),
                refused("str:replaceAll('a', '(a)', '$2')", "the pattern has no group 2"),
                refused("str:replaceAll('a', '(a)', '${b}')", "the pattern has no group named b"),
                refused("str:replaceAll('a', 'a', '$')", "for a dollar sign"),
                fails("str:replaceAll('a', " + sent("'a'") + ", '$1')", "the pattern has no group 1"),
                fails("str:replaceAll(str:repeat('a', 5000), 'a', str:repeat('b', 5000))", "more than 16777216"));
    }

    @TestFactory
    Stream<DynamicTest> givesNullForNull() {
        return Stream.of(
                        "charAt(noString, 0)",
                        "charAt('a', noInt)",
                        "charFrequency(noString, 'a')",
                        "coalesce(noString)",
                        "concat('a', noString)",
                        "contains('a', noString)",
                        "equalsIgnoreCase(noString, 'a')",
                        "fillTemplate('{{1}}', noInt)",
                        "hex(noString)",
                        "length(noString)",
                        "lower(noString)",
                        "regexp('a', noString)",
                        "repeat('a', noInt)",
                        "replaceAll('a', 'a', noString)",
                        "replaceFirst(noString, 'a', 'b')",
                        "reverse(noString)",
                        "split(noString, ',', 0)",
                        "strcmp('a', noString)",
                        "substr('a', 0, noInt)",
                        "substr('a', noString)",
                        "trim(noString)",
                        "unhex(noString)",
                        "upper(noString)")
                .map(call -> gives("str:" + call, null));
    }

    @Test
    void concatenatesWhatIsInTheWindow() {
        assertThat(over("string", "str:groupConcat(x) AS v", " WINDOW SLIDING_LENGTH(2)", "A", "B", "A", null, null)
                        .rows())
                .containsExactly("A", "A,B", "B,A", "A", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            x, '-'               | B-A-S-B | C-C-C-D
            x, '-', true         | B-A-S   | C-D
            x, '', false, 'asc'  | ABBS    | CCCD
            x, '-', true, 'DESC' | S-B-A   | D-C
            x, x, x == 'B'       | BBABS   | CDCDCDD
            """)
    void concatenatesEachBatchByItsSettings(String arguments, String first, String second) {
        assertThat(over(
                                "string",
                                "str:groupConcat(" + arguments + ") AS v",
                                " WINDOW TUMBLING_LENGTH(4)",
                                "B",
                                "A",
                                "S",
                                "B",
                                "C",
                                "C",
                                "C",
                                "D")
                        .rows())
                .containsExactly(first, second);
    }

    @TestFactory
    List<DynamicTest> refusesAnUnknownOrder() {
        return List.of(
                refused("str:groupConcat('a', ',', true, 'up')", "the order must be 'ASC' or 'DESC'"),
                fails("str:groupConcat('a', ',', true, " + sent("'up'") + ")", "str:groupConcat: the order must be"),
                gives("str:groupConcat('a', noString)", null));
    }

    @Test
    void makesAnEventOfEachToken() {
        assertThat(over("string", "token", "#str:tokenize(x, ', *')", "a, b,,a,,", null, "", ",")
                        .rows())
                .containsExactly("a", "b", "", "a", "");
        assertThat(over("string", "x, token", "#str:tokenize(x, '-', true)", "a-b-a")
                        .rows())
                .containsExactly("a-b-a,a", "a-b-a,b");
    }

    @Test
    void takesBackTheTokensOfAnExpiredEventAndReportsAFailureOnce() {
        Run run = over(
                "string",
                "str:groupConcat(token) AS v",
                " WINDOW SLIDING_LENGTH(2)#str:tokenize(x, ' ')",
                "a b",
                "x ".repeat(100_001),
                "c",
                "d");
        assertThat(run.rows()).containsExactly("a,b", "c", "c,d");
        assertThat(run.failures()).containsExactly("str:tokenize: the event would make more than 100000 events");
    }

    @Test
    void makesAsManyTokensAsTheLimitAllows() {
        assertThat(over("string", "count() AS n", "#str:tokenize(x, ' ')", "x ".repeat(100_000))
                        .rows())
                .containsExactly("100000");
    }
}
