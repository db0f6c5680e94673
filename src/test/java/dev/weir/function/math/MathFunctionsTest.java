package dev.weir.function.math;

import static dev.weir.function.Examples.fails;
import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.near;
import static dev.weir.function.Examples.over;
import static dev.weir.function.Examples.refused;
import static dev.weir.function.Examples.sent;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.engine.library.Definition;
import dev.weir.engine.state.WorkerState;
import dev.weir.testing.Run;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MathFunctionsTest {
    @TestFactory
    List<DynamicTest> worksOutRealFunctions() {
        return List.of(
                near("math:acos(0.5)", 1.0471975511965979),
                near("math:asin(0.5f)", 0.5235987755982989),
                near("math:atan(2)", 1.1071487177940904),
                near("math:atan(12, 5)", 1.176005207095135),
                near("math:atan(1, -2)", 2.677945044588987),
                near("math:cbrt(17)", 2.571281590658235),
                near("math:cos(6)", 0.960170286650366),
                near("math:cosh(6L)", 201.7156361224559),
                near("math:e()", Math.E),
                near("math:exp(10.23)", 27722.51006805505),
                near("math:ln(11.453)", 2.438251704415579),
                near("math:log(34, 3)", 3.2098316767340234),
                near("math:log10(19.234)", 1.2840696117100832),
                near("math:log2(91)", 6.507794640198696),
                near("math:pi()", Math.PI),
                near("math:power(5.6, 3)", 175.616),
                near("math:sin(6)", -0.27941549819892586),
                near("math:sinh(6)", 201.71315737027922),
                near("math:sqrt(2)", 1.4142135623730951),
                near("math:tan(6)", -0.29100619138474915),
                near("math:tanh(0.5)", 0.46211715726000974),
                near("math:toDegrees(6)", 343.77467707849394),
                near("math:toRadians(6)", 0.10471975511965978));
    }

    @TestFactory
    List<DynamicTest> givesExactValuesOfTheDeclaredType() {
        return List.of(
                gives("math:abs(-3)", 3.0),
                gives("math:abs(-2.5f)", 2.5),
                gives("math:ceil(423.187)", 424.0),
                gives("math:floor(-10.23)", -11.0),
                gives("math:floor(16777217L)", 16_777_217.0),
                gives("math:copySign(5.6, -3)", -5.6),
                gives("math:max(123.67, 91)", 123.67),
                gives("math:min(123.67, 91)", 91.0),
                gives("math:log(1000, 10)", 3.0),
                gives("math:log2(536870912)", 29.0),
                gives("math:acos(1.5)", null),
                gives("math:asin(-1.5)", null),
                gives("math:getExponent(60984.1)", 15),
                gives("math:getExponent(8)", 3),
                gives("math:getExponent(0f)", -127),
                gives("math:isInfinite(math:ln(0))", true),
                gives("math:isInfinite(1f)", false),
                gives("math:isNan(math:sqrt(-1))", true),
                gives("math:isNan(1.0)", false),
                gives("math:signum(-6.32)", -1),
                gives("math:signum(0)", 0),
                gives("math:signum(7L)", 1),
                gives("math:signum(math:sqrt(-1))", null),
                gives("math:round(3252.353)", 3252L),
                gives("math:round(2.5f)", 3),
                gives("math:round(-2.5)", -2L),
                gives("math:round(16777217)", 16_777_217),
                gives("math:round(9007199254740993L)", 9_007_199_254_740_993L),
                fails("math:round(1e19)", "does not fit a long"),
                fails("math:round(3e9f)", "does not fit an int"),
                fails("math:round(math:sqrt(-1))", "does not fit a long"));
    }

    @TestFactory
    List<DynamicTest> readsAndWritesDigits() {
        return List.of(
                gives("math:bin(9)", "1001"),
                gives("math:bin(-1)", "1".repeat(32)),
                gives("math:bin(-1L)", "1".repeat(64)),
                gives("math:oct(99L)", "143"),
                gives("math:oct(-1)", "37777777777"),
                gives("math:hex(200)", "c8"),
                gives("math:hex(-2L)", "fffffffffffffffe"),
                gives("math:hex(3.0)", "0x1.8p1"),
                gives("math:hex(0.1f)", "0x1.99999ap-4"),
                gives("math:conv('7f', 16, 10)", "127"),
                gives("math:conv('-18446744073709551616', 10, 16)", "-10000000000000000"),
                fails("math:conv('2', 2, 10)", "is not a number in base 2"),
                fails("math:conv(str:repeat('1', 1001), 2, 10)", "more than 1000 digits"),
                fails("math:conv('1', 2, " + sent("1") + ")", "a base must be from 2 to 36, but is 1"),
                refused("math:conv('1', 37, 2)", "a base must be from 2 to 36, but is 37"),
                gives("math:parseInt('-123')", -123),
                gives("math:parseLong('9007199254740993')", 9_007_199_254_740_993L),
                gives("math:parseFloat('123.45')", 123.45f),
                gives("math:parseDouble('1e3')", 1000.0),
                gives("math:parseDouble('-Infinity')", Double.NEGATIVE_INFINITY),
                fails("math:parseInt('2147483648')", "math:parseInt: the string \"2147483648\" is not an int"),
                fails("math:parseLong('1.5')", "is not a long"),
                fails("math:parseFloat('1e99')", "is not a float"),
                fails("math:parseDouble('')", "is not a double"));
    }

    @TestFactory
    Stream<DynamicTest> givesNullForNull() {
        return MathFunctions.ALL.stream()
                .map(Definition::signature)
                .filter(signature -> !signature.parameters().isEmpty())
                .map(signature -> gives(
                        signature.parameters().stream()
                                .map(parameter -> "null")
                                .collect(joining(", ", signature.name() + "(", ")")),
                        null));
    }

    @Test
    void drawsRandomNumbersAnewForEachEvent() {
        assertThat(over("int", "math:rand() AS v", "", 1, 1, 1, 1).column("v"))
                .hasSize(4)
                .doesNotHaveDuplicates()
                .allMatch(value -> (Double) value >= 0 && (Double) value < 1);
    }

    @Test
    void followsTheSequenceOfASeed() {
        assertThat(over("string", "math:rand(42) AS v", "#str:tokenize(x, '')", "ab")
                        .column("v"))
                .containsExactly(0.7275636800328681, 0.6832234717598454);
    }

    @ParameterizedTest
    @CsvSource({"0.5, 1", "7, 7.5", "7.5, 8", "50, 50.5", "97, 97.5", "99.9, 100", "100, 100"})
    void findsAPercentileOfOneToAHundred(String p, double expected) {
        List<Integer> numbers =
                IntStream.rangeClosed(1, 100).map(i -> i * 37 % 101).boxed().toList();
        assertThat(over("object", "math:percentile(cast(value, 'int'), " + p + ") AS v", "#list:tokenize(x)", numbers)
                        .column("v"))
                .containsExactly(expected);
    }

    @Test
    void findsTheMedianOfWhatIsInTheWindow() {
        assertThat(over(
                                "double",
                                "math:percentile(x, 50) AS v",
                                " WINDOW SLIDING_LENGTH(3)",
                                5.0,
                                1.0,
                                1.0,
                                9.0,
                                null,
                                Double.NaN,
                                null)
                        .column("v"))
                .containsExactly(5.0, 3.0, 1.0, 1.0, 5.0, 9.0, null);
        assertThat(over("long", "math:percentile(x, 50) AS v", " WINDOW TUMBLING_LENGTH(2)", 1L, 2L, 10L, 30L)
                        .column("v"))
                .containsExactly(1.5, 20.0);
    }

    @Test
    void takesTheNewestPercentageAndFailsAnEventWithABadOne() {
        Run run = over("double", "math:percentile(x, x) AS v", "", 10.0, 100.0, 101.0, 20.0);
        assertThat(run.rows()).containsExactly("10.0", "100.0", "10.0");
        assertThat(run.failures()).containsExactly("math:percentile: p must be above 0 and at most 100, but is 101.0");
    }

    @TestFactory
    List<DynamicTest> refusesAPercentageOutOfRange() {
        return List.of(
                refused("math:percentile(1, 0)", "p must be above 0"),
                refused("math:percentile(1, 100.1)", "at most 100"));
    }

    @Test
    void givesNoPercentileOfTooManyValuesUntilItIsReset() {
        Percentile percentile = new Percentile(new WorkerState().scope("query"), 2);
        List.of(1.0, 2.0, 2.0).forEach(value -> percentile.add(List.of(value, 100.0)));
        assertThat(percentile.result()).isEqualTo(2.0);
        percentile.add(List.of(3.0, 100.0));
        assertThatThrownBy(percentile::result).hasMessage("math:percentile: there are more than 2 different values");
        percentile.reset();
        percentile.add(List.of(4.0, 100.0));
        assertThat(percentile.result()).isEqualTo(4.0);
    }
}
