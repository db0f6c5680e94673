package dev.weir.function.script;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.VOLATILE;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import java.util.List;

/** Compiles JavaScript into expressions. Loading this class does not load GraalJS. */
public final class Scripts {
    private static final int LONGEST_EXPRESSION = 100_000;
    private static final String TOO_LONG = "the expression has more than " + LONGEST_EXPRESSION + " characters";

    /** A Stream QL comment line, as group 1, or else a string or a comment that could hide one. The lexer has the same rule. */
    private static final Pattern COMMENT_OR_TEXT = Pattern.compile(String.join(
            "|",
            "(?m:^[ \\t]*(--)[ \\t].*)",
            "'(?:\\\\(?s:.)|[^'\\\\\\r\\n])*'",
            "\"(?:\\\\(?s:.)|[^\"\\\\\\r\\n])*\"",
            "`(?:\\\\(?s:.)|[^`\\\\])*`",
            "//.*",
            "/\\*(?s:.*?)\\*/",
            "\\\\."));

    public static final List<Definition> ALL = List.of(declare(
                    "js:eval",
                    "The value of a JavaScript expression, as the named type. The text is run as code, so build it only from values that you trust.")
            .takes(
                    Parameter.of("expression", Type.STRING),
                    Parameter.of("return.type", Type.STRING).constant())
            .returns(new Result.NamedBy(1))
            .is(VOLATILE)
            .scalar(Scripts::eval));

    private Scripts() {}

    /**
     * One call of a function that a worker defines. Its signature must be volatile.
     *
     * @param body the text between the braces, which sees the arguments as the array {@code data}
     */
    public static Evaluator function(String body, Arguments arguments) {
        String program = "(function (data) {" + withJavaScriptComments(body) + "\n})";
        checkSyntax(program, body, arguments);
        Script script = new Script(program, arguments.clock()::now, arguments.resultType());
        Evaluator[] operands = arguments.from(0);
        return event -> script.call(Evaluator.evaluateAll(operands, event));
    }

    private static Evaluator eval(Arguments arguments) {
        if (arguments.literal(0).orElse(null) instanceof String text) {
            if (text.length() > LONGEST_EXPRESSION) {
                throw arguments.invalid(TOO_LONG);
            }
            checkSyntax(text, text, arguments);
        }
        Script script =
                new Script("(run => data => run(data[0]))(eval)", arguments.clock()::now, arguments.resultType());
        return event -> {
            if (!(arguments.get(0).evaluate(event) instanceof String text)) {
                return null;
            }
            if (text.length() > LONGEST_EXPRESSION) {
                throw new EventException(TOO_LONG);
            }
            return script.call(new Object[] {text});
        };
    }

    private static void checkSyntax(String program, String written, Arguments arguments) {
        Script.syntaxError(program, written).ifPresent(error -> {
            throw arguments.invalid(error);
        });
    }

    private static String withJavaScriptComments(String body) {
        StringBuilder script = new StringBuilder(body);
        Matcher found = COMMENT_OR_TEXT.matcher(body);
        while (found.find()) {
            if (found.start(1) >= 0) {
                script.replace(found.start(1), found.end(1), "//");
            }
        }
        return script.toString();
    }
}
