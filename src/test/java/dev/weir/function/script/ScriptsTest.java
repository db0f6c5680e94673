package dev.weir.function.script;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.VOLATILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.engine.event.Json;
import dev.weir.engine.library.Definition;
import dev.weir.function.LibraryRun;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptsTest {
    private static LibraryRun run(String body) {
        Definition function = declare("f", "A script.")
                .takes(Parameter.any("data").repeated())
                .returns(Type.OBJECT)
                .is(VOLATILE)
                .scalar(arguments -> Scripts.function(body, arguments));
        return new LibraryRun(
                List.of(function), "CREATE STREAM S (a object); INSERT INTO Out SELECT f(a, '-', 7L) AS value FROM S");
    }

    private static Object result(String body, Object argument) {
        LibraryRun run = run(body).send(argument);
        assertThat(run.failures()).isEmpty();
        return run.firstColumn().get(0);
    }

    private static Object nested(int depth) {
        return depth == 0 ? 1 : List.of(nested(depth - 1));
    }

    @Test
    void takesALooselyWrittenScript() {
        String body = """

                    -- it's a comment
                    work = JSON.parse(data[0]).work
                    n = 3
                    --n
                    note = `
                -- kept`
                    return work.city + data[1] + (data[2] + n) + note // the end""";
        assertThat(result(body, "{\"work\":{\"city\":\"Oslo\"}}")).isEqualTo("Oslo-9\n-- kept");
    }

    @Test
    void namesTheLineOfASyntaxError() {
        assertThatThrownBy(() -> run("\n -- fine\n var = 3\n return 1"))
                .isInstanceOfSatisfying(
                        InvalidWorkerException.class,
                        invalid -> assertThat(invalid.errors().get(0).message())
                                .isEqualTo(
                                        "f: syntax error in line 3 of the script: expected BindingIdentifier or BindingPattern"));
    }

    @Test
    void objectsAndListsCrossAsPlainCopies() {
        Object given = Json.parse("{\"__proto__\":1,\"items\":[1,2.5,null,true],\"big\":9007199254740993}");
        Object changed = result(
                "data[0].items.push(Array.isArray(data[0].items), data[0].items.map(x => typeof x)[1]); return data[0]",
                given);
        assertThat(Json.text(changed))
                .isEqualTo("{\"__proto__\":1,\"items\":[1,2.5,null,true,true,\"number\"],\"big\":9007199254740993}");
        assertThat(Json.text(given)).contains("[1,2.5,null,true]");
        assertThat(result("return [data[0], -0, new Set([1, 1]), new Map([['k', undefined]])]", 0.1f))
                .hasToString("[0.1, 0, [1], {k=null}]");
        assertThat(result("twice = [data[0]]; return [twice, twice]", Set.of(1)))
                .hasToString("[[[1]], [[1]]]");
    }

    @Test
    void valuesMayBeNestedTwoHundredDeep() {
        assertThat(result("return data[0]", nested(200))).isEqualTo(nested(200));
        assertThat(run("return 1").send(nested(201)).failures())
                .containsExactly("f: an argument is nested more than 200 deep");
        assertThat(run("return [data[0]]").send(nested(200)).failures())
                .containsExactly("f: the result is nested more than 200 deep");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            throw new Error('no good')                             | Error: no good
            return missing.field                                   | ReferenceError: missing is not defined
            (function down() { return 1 + down() })()              | Maximum call stack size exceeded
            try { while (true) {} } finally { while (true) {} }    | the script ran for more than 1 second
            return { get field() { while (true) {} } }             | the script ran for more than 1 second
            a = []; a.push({a}); return a                          | the result contains itself
            return new Array(4e9)                                  | the result holds more than 100000 values
            return Array(20).fill('x'.repeat(1e6))                 | the result holds more than 16777216 characters
            return 'x'.repeat(1e9)                                 | Invalid string length
            return () => 1                                         | the result must be plain data
            return Symbol()                                        | the result must be plain data
            return import('./module.js')                           | the result must be plain data
            """)
    void aFailureCostsOnlyItsOwnEvent(String trouble, String cause) {
        LibraryRun run = run("if (data[0]) { " + trouble + " }\n return 'fine'")
                .send(true)
                .send(false);
        assertThat(run.failures()).singleElement().asString().contains(cause);
        assertThat(run.firstColumn()).containsExactly("fine");
    }

    @Test
    void globalsDoNotOutliveACall() {
        String counter = "count = (typeof count === 'undefined' ? 0 : count) + 1; return count";
        assertThat(run(counter).send(0).send(0).restart().send(0).firstColumn()).containsExactly(1, 1, 1);
    }

    @Test
    void aChangeToABuiltInStaysInItsWorker() {
        String body = "before = Math.last; Math.last = data[0]; return before";
        run(body).send("secret");
        assertThat(result(body, "other")).isNull();
    }

    @Test
    void anotherThreadMayMakeTheNextCall() {
        LibraryRun run = run("return data[0] + 1").send(1);
        CompletableFuture.runAsync(() -> run.send(2)).join();
        assertThat(run.send(3).firstColumn()).containsExactly(2, 3, 4);
    }
}
