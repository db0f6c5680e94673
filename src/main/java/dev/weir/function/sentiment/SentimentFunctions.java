package dev.weir.function.sentiment;

import static dev.weir.engine.library.Declaration.declare;

import dev.weir.engine.library.Definition;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.List;

/** The functions named {@code sentiment:…}. */
public final class SentimentFunctions {
    public static final List<Definition> ALL = List.of(declare(
                    "sentiment:getRate",
                    "The sum of the ratings of the text's English words and emoticons, each from -5 to 5. They are the VADER lexicon's, scaled and rounded.")
            .takes(Parameter.of("text", Type.STRING))
            .returns(Type.INT)
            .strict((String text) -> Lexicon.rate(text)));

    private SentimentFunctions() {}
}
