package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.NamedWindow;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.Playback;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TriggerPlan;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement.NamedWindowSyntax;
import dev.weir.streamql.syntax.Statement.TriggerSyntax;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Checks what depends on the worker's clock: triggers, named windows and playback. */
final class ClockDefinitions {
    private static final OptionDeclaration INTERVAL = OptionDeclaration.duration("interval", "");
    private static final OptionDeclaration EXPRESSION = OptionDeclaration.text("expression", "");

    private static final OptionDeclaration TIMESTAMP =
            OptionDeclaration.text("timestamp", "").orElse("timestamp");
    private static final OptionDeclaration IDLE = OptionDeclaration.duration("idle.time", "");
    private static final OptionDeclaration INCREMENT = OptionDeclaration.duration("increment", "");

    private ClockDefinitions() {}

    /** Null unless the annotations ask for playback. */
    static @Nullable Playback playback(Checking checking, List<AnnotationSyntax> annotations) {
        List<AnnotationSyntax> written = annotations.stream()
                .filter(annotation -> annotation.name().is("App:playback"))
                .toList();
        if (written.isEmpty()) {
            return null;
        }
        Options options = new WrittenOptions(checking, written.get(0).name().span(), written)
                .takeRest("@App:playback", List.of(TIMESTAMP, IDLE, INCREMENT));
        if (options.duration(IDLE).isPresent() != options.duration(INCREMENT).isPresent()) {
            throw options.span().error("idle.time and increment go together", "give both, or neither");
        }
        Attribute timestamp = new Attribute(options.text(TIMESTAMP), Type.LONG);
        if (checking.symbols.streams().stream()
                .noneMatch(stream -> stream.isDefined() && stream.attributes().contains(timestamp))) {
            checking.warn(
                    options.span(),
                    "no stream has the attribute '" + timestamp + "', so an event's time is its arrival",
                    "name the attribute with @App:playback(timestamp='…')");
        }
        return new Playback(
                timestamp.name(),
                options.duration(IDLE),
                options.duration(INCREMENT).orElse(0));
    }

    static TriggerPlan trigger(Checking checking, TriggerSyntax trigger) {
        Name name = trigger.name();
        checking.symbols.requireFree(name);
        checking.expectOnly(trigger.annotations());
        Options options = new WrittenOptions(checking, name.span(), List.of(trigger.properties()))
                .takeRest("a trigger", List.of(INTERVAL, EXPRESSION));
        if (options.given().size() != 1) {
            throw name.span()
                    .error(
                            "a trigger has either an interval or an expression",
                            "write WITH (interval=5 min), or an expression that is 'start' or a cron schedule");
        }
        OptionalLong interval = options.duration(INTERVAL);
        Optional<Option> cron = options.find(EXPRESSION)
                .filter(option ->
                        options.isComplete() && !option.value().strip().equalsIgnoreCase("start"));
        checking.symbols.add(StreamPlan.inferred(name.text(), TriggerPlan.ATTRIBUTES));
        return new TriggerPlan(name.text(), Shapes.key(name.text(), Shapes.ofTrigger(interval, cron)), interval, cron);
    }

    static void window(Checking checking, NamedWindowSyntax window) {
        Name name = window.name();
        checking.symbols.requireFree(name);
        checking.expectOnly(window.annotations());
        List<Attribute> attributes = Attributes.unmapped(checking, window.attributes());
        Namespace names =
                Namespace.of(new Part(List.of(name.text()), "window " + name, attributes, new Part.Slots(0, -1)));
        Input.WindowStep step = StepChecker.window(checking, window.window(), names, true, true);
        NamedWindow named =
                new NamedWindow(step, window.kinds(), Shapes.key(name.text(), Shapes.ofWindow(attributes, step)));
        checking.symbols.add(
                new StreamPlan(name.text(), attributes, false, List.of(), List.of(), ErrorAction.LOG, named));
    }
}
