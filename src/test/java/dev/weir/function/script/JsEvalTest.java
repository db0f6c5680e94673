package dev.weir.function.script;

import static dev.weir.function.Refusals.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.function.LibraryRun;
import dev.weir.testing.Run;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsEvalTest {
    private static final String DYNAMIC =
            "CREATE STREAM S (code string); INSERT INTO Out SELECT js:eval(code, 'string') AS value FROM S";

    private static Object eval(String expression, String type) {
        return Run.evaluate("js:eval(\"" + expression + "\", '" + type + "')");
    }

    @Test
    void givesTheNamedType() {
        assertThat(eval("700 > 800", "bool")).isEqualTo(false);
        assertThat(eval("'true'", "bool")).isEqualTo(true);
        assertThat(eval("-7 / 2", "int")).isEqualTo(-3);
        assertThat(eval("2 ** 40", "long")).isEqualTo(1L << 40);
        assertThat(eval("'4611686018427387905'", "long")).isEqualTo((1L << 62) + 1);
        assertThat(eval("1 / 4", "float")).isEqualTo(0.25f);
        assertThat(eval("Math.PI.toFixed(2)", "double")).isEqualTo(3.14);
        assertThat(eval("1 / 0", "double")).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(eval("1.5 * 2", "string")).isEqualTo("3");
        assertThat(eval("[1, {a: 'b'}]", "string")).isEqualTo("[1,{\"a\":\"b\"}]");
        assertThat(eval("undefined", "int")).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'abc'    | double | the script gave the string "abc", which is not a double
            2 ** 40  | int    | the number 1099511627776 does not fit an int
            NaN      | long   | which is not a long
            7        | bool   | the script gave the number 7, which is not a bool
            """)
    void aResultThatDoesNotFitFailsTheEvent(String expression, String type, String problem) {
        assertThat(Run.select("js:eval(\"" + expression + "\", '" + type + "')").failures())
                .singleElement()
                .asString()
                .contains(problem);
    }

    @Test
    void evaluatesEachEventsOwnTextAfresh() {
        LibraryRun run = new LibraryRun(Scripts.ALL, DYNAMIC)
                .send("let a = 1; var b = 2; function c() {} a + b")
                .send("let a = 5; a + typeof b + typeof c")
                .send("1 +")
                .send((Object) null)
                .send(" ".repeat(100_001));
        assertThat(run.firstColumn()).containsExactly("3", "5undefinedundefined", null);
        assertThat(run.failures()).hasSize(2).endsWith("js:eval: the expression has more than 100000 characters");
        assertThat(run.failures().get(0)).startsWith("js:eval: SyntaxError");
    }

    @Test
    void refusesAConstantThatIsNotJavaScript() {
        assertThat(refusal(DYNAMIC.replace("eval(code", "eval('1 + * 2'")))
                .startsWith("js:eval: syntax error in line 1 of the script: Expected an operand");
    }

    @Test
    void hasNoBigIntWhoseArithmeticCouldNotBeStopped() {
        Run run = Run.of(DYNAMIC)
                .send("S", "typeof BigInt + typeof BigInt64Array")
                .send("S", "7n ** 2n");
        assertThat(run.rows()).containsExactly("undefinedundefined");
        assertThat(run.failures()).singleElement().asString().contains("SyntaxError");
    }

    @Test
    void readsTheWorkersClockInUtc() {
        Run run = Run.of(DYNAMIC).at(3_600_001);
        Stream.of(
                        "Date.now()",
                        "new Date()",
                        "new Date().getHours()",
                        "Date().slice(0, 24)",
                        "new Date(2020, 0, 1).getTime()",
                        "new Date() instanceof Date")
                .forEach(code -> run.send("S", code));
        assertThat(run.column("value"))
                .containsExactly(
                        "1767229200001",
                        "2026-01-01T01:00:00.001Z",
                        "1",
                        "Thu Jan 01 2026 01:00:00",
                        "1577836800000",
                        "true");
    }

    @Test
    void theFirstUseOfALargePartOfGraalJsIsNotCharged() {
        assertThat(eval("(1234.5).toLocaleString() + ' ' + /\\p{Lu}+/u.exec('abCD')[0]", "string"))
                .isEqualTo("1,234.5 CD");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Java",
                "Packages",
                "java",
                "Polyglot",
                "Graal",
                "load",
                "loadWithNewGlobal",
                "require",
                "print",
                "printErr",
                "console",
                "read",
                "quit",
                "Atomics"
            })
    void hasNoWayOut(String name) {
        assertThat(eval("typeof " + name, "string")).isEqualTo("undefined");
    }
}
