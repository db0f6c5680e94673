package dev.weir.function.regex;

import static dev.weir.function.Examples.fails;
import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.over;
import static dev.weir.function.Examples.refused;
import static dev.weir.function.Examples.sent;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class RegexFunctionsTest {
    @TestFactory
    List<DynamicTest> findsAndMatches() {
        return List.of(
                gives("regex:find('\\d\\d(.*)gdn', 'the 21 products by gdn now')", true),
                gives("regex:find('\\d\\d(.*)gdn', '21 products by gdn', 4)", false),
                gives("regex:find('b', '😀b', 1)", true),
                gives("regex:find('b', '😀b', 2)", false),
                gives("regex:find('b', 'b', 9)", false),
                refused("regex:find('b', 'b', -1)", "must not be negative"),
                gives("regex:lookingAt('gdn', 'gdn is here')", true),
                gives("regex:lookingAt('gdn', 'a gdn')", false),
                gives("regex:matches('gdn.*ware', 'gdn middleware')", true),
                gives("regex:matches('gdn.*ware', 'gdn middleware company')", false),
                gives("regex:matches('a|ab', 'ab')", true),
                gives("regex:group('\\d\\d(.*)(gdn.*)(gdn.*)', '21 by gdn and by gdn employees', 3)", "gdn employees"),
                gives("regex:group('a(\\d+)([a-z]+)([a-z]+)', 'a1234xyzabc', 2)", "xyzab"),
                gives("regex:group('b+', 'abbc', 0)", "bb"),
                gives("regex:group('(a)|(b)', 'b', 1)", null),
                gives("regex:group('(a)', 'b', 1)", null),
                refused("regex:group('(a)', 'a', 2)", "the pattern has no group 2"),
                fails("regex:group(" + sent("'(a)'") + ", 'b', 2)", "the pattern has no group 2"),
                gives("regex:find(noString, 'a')", null),
                gives("regex:find('a', 'a', noInt)", null),
                gives("regex:group('a', noString, 0)", null),
                gives("regex:lookingAt('a', noString)", null),
                gives("regex:matches(noString, 'a')", null));
    }

    @TestFactory
    List<DynamicTest> takesAllOfJavasSyntaxInAConstant() {
        return List.of(
                gives("regex:group('(?<=\\$)\\d+', '3 for $12', 0)", "12"),
                gives("regex:matches('(.)\\1', 'aa')", true),
                gives("regex:lookingAt('a(?!b)', 'ab')", false),
                gives("regex:find('a++b', 'xaab', 2)", true),
                gives("regex:matches('[a-z&&[^b]]', 'a')", true),
                gives("regex:matches('[a-z&&[^b]]', 'b')", false),
                gives("regex:matches('(?U)\\w', 'é')", true),
                gives("regex:matches('\\p{Alpha}{2000}', str:repeat('a', 2000))", true),
                gives("regex:matches('((a{1000}){1000}){1000}', 'a')", false),
                refused("regex:matches('(a', 'a')", "the string \"(a\" is not a regular expression: Unclosed group"),
                refused("regex:matches('" + "a".repeat(10_001) + "', 'a')", "more than 10000 characters"));
    }

    @TestFactory
    List<DynamicTest> guardsAgainstPatternsFromEvents() {
        return List.of(
                gives(fromEvent("(?i)[]A]{3}\\x61\\Q{9}(\\E", "a]aa{9}("), true),
                gives(fromEvent("(a{10}){10}", "a".repeat(100)), true),
                gives(fromEvent("(?i)[а-я一-龥]+", "Я中"), true),
                gives("regex:matches('(?i)[a-龥]', 'ᲀ')", true),
                fails(fromEvent("(?i)ᲀ", "a"), "may reach U+1C80"),
                fails(fromEvent("(?i:[a-龥])", "a"), "may reach U+1C80"),
                fails(fromEvent("(?si)\\x{1c88}", "a"), "may reach U+1C80"),
                fails(fromEvent("(a", "a"), "is not a pattern that an event may supply: missing closing )"),
                fails(fromEvent("(?=a)a", "a"), "is not a pattern that an event may supply"),
                fails(fromEvent("(a)\\1", "a"), "it uses \\1"),
                fails(fromEvent("a".repeat(1001), "a"), "more than 1000 characters"),
                fails(fromEvent("((a{1000}){1000}){1000}", "a"), "more than 10000 parts"),
                fails(fromEvent("(?:a{1000}[)]){1,1000}", "a"), "more than 10000 parts"),
                fails(fromEvent("a{1000}(?i){1000}", "a"), "more than 10000 parts"),
                fails(fromEvent("a{1000}\\Q\\E{1000,}", "a"), "more than 10000 parts"),
                fails(fromEvent("a{99999999999999999999}", "a"), "more than 10000 parts"));
    }

    @TestFactory
    List<DynamicTest> boundsTheWorkOfAMatch() {
        return List.of(
                gives("regex:matches('(a+)+b', str:repeat('a', 10000))", false),
                gives("regex:matches('(a|b)*', str:repeat('ab', 100000))", true),
                fails("regex:matches('(?=a)(.*a){20}b', str:repeat('a', 100))", "more than 200000000 steps"),
                fails("regex:matches('(?=a)(a|b)*', str:repeat('ab', 1000000))", "nested too deeply"),
                fails("str:replaceAll(str:repeat('a', 100000), 'a.*b|a|c{1000}', '')", "more than 200000000 steps"));
    }

    @Test
    void followsAPatternThatChangesFromEventToEvent() {
        assertThat(over("string", "regex:matches(token, 'ab') AS v", "#str:tokenize(x, ' ')", "a. a. b. .b")
                        .rows())
                .containsExactly("true", "true", "false", "true");
    }

    private static String fromEvent(String pattern, String text) {
        return "regex:matches(" + sent("'" + pattern + "'") + ", '" + text + "')";
    }
}
