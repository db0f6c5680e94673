package dev.weir.function.common;

import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.function.operator.StatelessFunction;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stream function that makes any number of events of each event, up to a limit. */
public final class Tokenizer {
    public interface Body {
        /** For each event to be made, the attributes that it gains. Any of the arguments may be null. */
        List<@Nullable Object[]> tokens(@Nullable Object[] arguments);
    }

    private Tokenizer() {}

    public static Function<Site, Operator> of(String name, Arguments arguments, Body body) {
        Evaluator[] evaluators = arguments.from(0);
        return site -> StatelessFunction.making(site, name, event -> {
            List<@Nullable Object[]> tokens = body.tokens(Evaluator.evaluateAll(evaluators, event));
            Limits.checkTokens(tokens.size());
            return tokens;
        });
    }
}
