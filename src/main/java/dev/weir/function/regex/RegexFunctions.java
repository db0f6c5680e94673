package dev.weir.function.regex;

import static dev.weir.engine.library.Declaration.declare;

import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Positions;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.function.BiPredicate;

/** The functions named {@code regex:…}. */
public final class RegexFunctions {
    private static final Parameter REGEX = Parameter.of("regex", Type.STRING);
    private static final Parameter TEXT = Parameter.of("text", Type.STRING);

    public static final List<Definition> ALL = List.of(
            declare("regex:find", "Whether the pattern occurs in the text, at or after the index.")
                    .takes(REGEX, TEXT, Parameter.of("index", Type.INT).orElse(0))
                    .returns(Type.BOOL)
                    .scalar(RegexFunctions::find),
            declare(
                            "regex:group",
                            "What the group holds in the first match, or null if nothing matches. Group 0 is the whole match.")
                    .takes(REGEX, TEXT, Parameter.of("group", Type.INT))
                    .returns(Type.STRING)
                    .scalar(arguments -> Regex.group(arguments, 1, 0, 2)),
            test("regex:lookingAt", "Whether the text starts with a match of the pattern.", Regex::matchesStartOf),
            test("regex:matches", "Whether the pattern matches the whole text.", Regex::matches));

    private RegexFunctions() {}

    private static Definition test(String name, String description, BiPredicate<Regex, String> test) {
        return declare(name, description).takes(REGEX, TEXT).returns(Type.BOOL).scalar(arguments -> {
            Prepared<Regex> regex = Regex.at(arguments, 0);
            return Strict.of(arguments, values -> test.test(regex.from(values[0]), (String) values[1]));
        });
    }

    private static Evaluator find(Arguments arguments) {
        Prepared<Regex> regex = Regex.at(arguments, 0);
        Positions.vet(arguments, 2, "the index");
        return Strict.of(arguments, values -> {
            Regex pattern = regex.from(values[0]);
            String text = (String) values[1];
            int index = (Integer) values[2];
            return index <= Positions.length(text) && pattern.occursIn(text, Positions.offset(text, index));
        });
    }
}
