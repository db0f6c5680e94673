package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement.StreamRole;
import dev.weir.streamql.syntax.Statement.StreamSyntax;
import java.util.ArrayList;
import java.util.List;

/** Checks the definition of a stream, with its sources and sinks. */
final class StreamDefinitions {
    private static final List<OptionDeclaration> PLAIN_OPTIONS = OptionDeclaration.all(
            OptionDeclaration.withoutEffect(
                    "a worker runs apart from its senders, on one thread",
                    "async",
                    "buffer.size",
                    "workers",
                    "batch.size.max"),
            OptionDeclaration.withoutEffect("Weir is one region", "replication.type"));

    private StreamDefinitions() {}

    static void define(Checking checking, StreamSyntax stream) {
        Name name = stream.name();
        if (name.text().startsWith("!")) {
            restateFaults(checking, stream);
            return;
        }
        if (name.text().startsWith("#")) {
            throw name.span().error("an inner stream is not defined", "insert into it within a partition");
        }
        checking.symbols.requireFree(name);
        checking.warnOfScope(stream.scope());
        checking.expectOnly(stream.annotations(), "source", "sink", "OnError");

        WrittenOptions properties = new WrittenOptions(checking, name.span(), stream.properties());
        ErrorAction onError = errorAction(checking, stream, properties);
        List<Endpoint> sources = new ArrayList<>();
        List<Endpoint> sinks = new ArrayList<>();
        boolean typed = properties.has(Endpoints.TYPE_KEYS);
        if (typed && (stream.role() == StreamRole.SINK || properties.has("sink.type"))) {
            sinks.addAll(Destinations.check(checking, properties, stream, onError));
        } else if (typed) {
            sources.add(Endpoints.source(checking, properties, stream, onError));
        } else {
            warnOfNoType(checking, stream);
            properties.takeRest("a stream with no type", PLAIN_OPTIONS);
        }
        for (AnnotationSyntax annotation : stream.annotations()) {
            WrittenOptions options =
                    new WrittenOptions(checking, annotation.name().span(), List.of(annotation));
            if (annotation.name().is("source")) {
                sources.add(Endpoints.source(checking, options, stream, onError));
            } else if (annotation.name().is("sink")) {
                ErrorAction own = options.takeErrorAction();
                sinks.addAll(Destinations.check(checking, options, stream, own == ErrorAction.LOG ? onError : own));
            }
        }
        if (onError == ErrorAction.WAIT && sinks.isEmpty()) {
            checking.warn(name.span(), "the error action 'wait' has no effect on a stream with no sink", "");
        }
        List<Attribute> attributes = sources.isEmpty()
                ? Attributes.unmapped(checking, stream.attributes())
                : Attributes.check(checking, stream.attributes());
        checking.symbols.add(
                new StreamPlan(name.text(), attributes, true, List.copyOf(sources), List.copyOf(sinks), onError, null));
    }

    private static void warnOfNoType(Checking checking, StreamSyntax stream) {
        if (stream.role() != StreamRole.STREAM) {
            boolean sink = stream.role() == StreamRole.SINK;
            checking.warn(
                    stream.name().span(),
                    sink
                            ? "sink " + stream.name() + " has no type, so its events do not leave the worker"
                            : "source " + stream.name() + " has no type, so it has no address of its own",
                    sink ? "add WITH (type='log') or WITH (type='http', …)" : "add WITH (type='http')");
        }
    }

    private static ErrorAction errorAction(Checking checking, StreamSyntax stream, WrittenOptions properties) {
        List<AnnotationSyntax> written = stream.annotations().stream()
                .filter(annotation -> annotation.name().is("OnError"))
                .toList();
        WrittenOptions annotated = new WrittenOptions(
                checking, stream.name().span(), List.of(new AnnotationSyntax(stream.name(), List.of(), written)));
        ErrorAction fromAnnotation = annotated.takeErrorAction();
        annotated.takeRest("@OnError", List.of());
        ErrorAction fromProperties = properties.takeErrorAction();
        return fromProperties == ErrorAction.LOG ? fromAnnotation : fromProperties;
    }

    /** The manual spells fault streams out, and people paste that. It must agree with the real one. */
    private static void restateFaults(Checking checking, StreamSyntax stream) {
        if (checking.symbols.isBroken(stream.name().text())) {
            return;
        }
        List<Attribute> actual = checking.symbols.stream(stream.name()).attributes();
        if (!stream.properties().isEmpty() || !actual.equals(Attributes.unmapped(checking, stream.attributes()))) {
            throw stream.name()
                    .span()
                    .error(
                            "the fault stream " + stream.name() + " is already defined as " + actual,
                            "remove this definition");
        }
    }
}
