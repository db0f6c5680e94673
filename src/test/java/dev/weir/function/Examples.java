package dev.weir.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.testing.Run;
import org.junit.jupiter.api.DynamicTest;

/** Rows for the tables of the function tests. Each is one test, named by its expression. */
public final class Examples {
    private Examples() {}

    /** A list or a map is expected as its JSON text. */
    public record AsJson(String text) {}

    /** Single quotes stand for double ones. */
    public static AsJson json(String text) {
        return new AsJson(text.replace('\'', '"'));
    }

    /** The value must be of the expected one's Java type, and of the type that the checker gives the expression. */
    public static DynamicTest gives(String expression, Object expected) {
        return dynamicTest(name(expression), () -> {
            Object value = Run.evaluate(expression);
            if (expected instanceof AsJson json) {
                assertThat(Type.of(value)).isEqualTo(Type.OBJECT);
                assertThat(Json.text(value)).isEqualTo(json.text());
            } else {
                assertThat(value).isEqualTo(expected);
            }
            if (expected != null) {
                assertThat(checkedType(expression)).isIn(Type.of(value), Type.OBJECT);
            }
        });
    }

    public static DynamicTest near(String expression, double expected) {
        return dynamicTest(name(expression), () -> {
            assertThat((Double) Run.evaluate(expression)).isCloseTo(expected, withinPercentage(1e-12));
            assertThat(checkedType(expression)).isEqualTo(Type.DOUBLE);
        });
    }

    /** The event fails with a cause that has these words. */
    public static DynamicTest fails(String expression, String cause) {
        return dynamicTest(name(expression), () -> {
            Run run = Run.select(expression);
            assertThat(run.failures()).singleElement().asString().contains(cause);
            assertThat(run.rows()).isEmpty();
        });
    }

    /** The worker is refused with an error that has these words. */
    public static DynamicTest refused(String expression, String error) {
        return dynamicTest(
                name(expression),
                () -> assertThat(Run.errors(worker(expression)))
                        .extracting(Diagnostic::message)
                        .singleElement()
                        .asString()
                        .contains(error));
    }

    /** The literal as an expression that is not a constant, as if an event had brought it. */
    public static String sent(String literal) {
        return "coalesce(" + literal + ")";
    }

    /** The string as the text of a constant JSON value, which may have single quotes. */
    public static String parsed(String json) {
        return "json:toObject(\"" + json + "\")";
    }

    /** A worker that selects from the stream S, to which each of the values has been sent. */
    public static Run over(String type, String selection, String steps, Object... values) {
        Run run = Run.of("CREATE STREAM S (x " + type + "); INSERT INTO Out SELECT " + selection + " FROM S" + steps);
        for (Object value : values) {
            run.send("S", new Object[] {value});
        }
        return run;
    }

    private static Type checkedType(String expression) {
        return Run.compile(worker(expression)).plan().stream("Out")
                .orElseThrow()
                .attributes()
                .get(0)
                .type();
    }

    private static String worker(String expression) {
        return "CREATE STREAM S (nothing object, noInt int, noLong long, noFloat float, noDouble double, noBool bool, noString string);"
                + "INSERT INTO Out SELECT " + expression + " AS value FROM S";
    }

    private static String name(String expression) {
        return expression.substring(0, Math.min(120, expression.length()));
    }
}
