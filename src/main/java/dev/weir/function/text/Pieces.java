package dev.weir.function.text;

import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Positions;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.function.common.Tokenizer;
import dev.weir.function.regex.Regex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The pieces of a text between the matches of a pattern. */
final class Pieces {
    private Pieces() {}

    static Evaluator one(Arguments arguments) {
        Prepared<Regex> regex = Regex.at(arguments, 1);
        Positions.vet(arguments, 2, "the index");
        return Strict.of(arguments, values -> {
            int[] toSkip = {Positions.notNegative("the index", values[2])};
            List<String> found = new ArrayList<>(1);
            regex.from(values[1]).split((String) values[0], piece -> {
                if (toSkip[0]-- == 0) {
                    found.add(piece);
                }
                return found.isEmpty();
            });
            return found.isEmpty() ? null : found.get(0);
        });
    }

    static Function<Site, Operator> all(Arguments arguments) {
        Prepared<Regex> regex = Regex.at(arguments, 1);
        return Tokenizer.of("str:tokenize", arguments, values -> {
            if (Arrays.asList(values).contains(null)) {
                return List.of();
            }
            Stream<String> tokens = tokens(regex.from(values[1]), (String) values[0]).stream();
            return ((Boolean) values[2] ? tokens.distinct() : tokens)
                    .map(token -> new Object[] {token})
                    .toList();
        });
    }

    /** As Java's {@code split} gives them. */
    private static List<String> tokens(Regex regex, String text) {
        List<String> tokens = new ArrayList<>();
        regex.split(text, piece -> {
            // The newest piece may yet be dropped, so it does not count.
            Limits.checkTokens(tokens.size());
            return tokens.add(piece);
        });
        while (!text.isEmpty()
                && !tokens.isEmpty()
                && tokens.get(tokens.size() - 1).isEmpty()) {
            tokens.remove(tokens.size() - 1);
        }
        return tokens;
    }
}
