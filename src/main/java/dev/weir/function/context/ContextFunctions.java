package dev.weir.function.context;

import static dev.weir.engine.library.Declaration.declare;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Where a worker runs, and its log. */
public final class ContextFunctions {
    private static final List<String> PRIORITIES = List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL", "OFF");
    private static final Parameter MESSAGE = Parameter.of("message", Type.STRING);
    private static final Parameter WITH_EVENT =
            Parameter.of("is.event.logged", Type.BOOL).constant().orElse(true);

    public static final List<Definition> ALL = List.of(
            declare("context:getVar", "'local' for the name 'region'. Any other name gives the fallback, or null.")
                    .takes(
                            Parameter.of("name", Type.STRING),
                            Parameter.of("fallback", Type.STRING).optional())
                    .returns(Type.STRING)
                    .scalar(arguments -> event -> {
                        if ("region".equals(arguments.get(0).evaluate(event))) {
                            return "local";
                        }
                        return arguments.size() > 1 ? arguments.get(1).evaluate(event) : null;
                    }),
            declare("log", "Logs each event as it passes. After a crash, a line may be logged again.")
                    .takes(WITH_EVENT)
                    .stream(arguments -> log(arguments, "INFO", event -> "", arguments.flag(0))),
            declare("log", "Logs the message, and the event unless told not to.").takes(MESSAGE, WITH_EVENT).stream(
                    arguments -> log(arguments, "INFO", arguments.get(0), arguments.flag(1))),
            declare("log", "The same at a priority: TRACE, DEBUG, INFO, WARN, ERROR, FATAL or OFF.")
                    .takes(Parameter.of("priority", Type.STRING).constant(), MESSAGE, WITH_EVENT)
                    .stream(arguments ->
                    log(arguments, arguments.text(0).toUpperCase(Locale.ROOT), arguments.get(1), arguments.flag(2))));

    private ContextFunctions() {}

    private static Function<Site, Operator> log(
            Arguments arguments, String priority, Evaluator message, boolean withEvent) {
        if (!PRIORITIES.contains(priority)) {
            throw arguments.invalid("the priority must be one of " + String.join(", ", PRIORITIES));
        }
        return site -> new Relay(site.next()) {
            @Override
            public void current(Event event) {
                try {
                    if (!priority.equals("OFF")) {
                        arguments.log(
                                priority,
                                (Values.text(message.evaluate(event))
                                                + (withEvent ? " " + Json.text(Arrays.asList(event.values())) : ""))
                                        .strip());
                    }
                } catch (RuntimeException failure) {
                    // Only the line is lost. The event goes on, and will expire like any other.
                    site.failures().report(event, failure);
                }
                next.current(event);
            }
        };
    }
}
