package dev.weir.function.common;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import java.util.List;
import java.util.function.Function;

/** A stream function that makes any number of events of each event. They all stay in its batch. */
public final class Tokenizer extends Relay {
    public interface Body {
        /** For each event to be made, the attributes that it gains. Any of the arguments may be null. */
        List<Object[]> tokens(Object[] arguments);
    }

    private final String name;
    private final Evaluator[] arguments;
    private final Body body;
    private final Failures failures;

    private Tokenizer(String name, Evaluator[] arguments, Body body, Site site) {
        super(site.next());
        this.name = name;
        this.arguments = arguments;
        this.body = body;
        this.failures = site.failures();
    }

    public static Function<Site, Operator> of(String name, Arguments arguments, Body body) {
        Evaluator[] evaluators = arguments.from(0);
        return site -> new Tokenizer(name, evaluators, body, site);
    }

    @Override
    public void current(Event event) {
        for (Object[] token : tokens(event, failures)) {
            next.current(event.with(event.values().length, token));
        }
    }

    @Override
    public void expired(Event event) {
        for (Object[] token : tokens(event, Failures.REPEATED)) {
            next.expired(event.with(event.values().length, token));
        }
    }

    private List<Object[]> tokens(Event event, Failures blamed) {
        try {
            List<Object[]> tokens = body.tokens(Evaluator.evaluateAll(arguments, event));
            Limits.checkTokens(tokens.size());
            return tokens;
        } catch (EventException failure) {
            blamed.record(event, name + ": " + EventException.describe(failure));
        } catch (RuntimeException failure) {
            blamed.report(event, failure);
        }
        return List.of();
    }
}
