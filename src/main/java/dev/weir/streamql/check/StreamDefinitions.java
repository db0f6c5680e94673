package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.AnnotationSyntax.Element;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement.StreamRole;
import dev.weir.streamql.syntax.Statement.StreamSyntax;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks the definition of a stream, with its sources and sinks. */
final class StreamDefinitions {
    /** The connector of Weir's own streams, which a source or a sink with no type has. */
    private static final String OWN_CONNECTOR = "stream";

    private static final String REPLICATION = "replication.type";
    private static final List<OptionDeclaration> PLAIN_OPTIONS = OptionDeclaration.withoutEffect(
            "a worker runs apart from its senders, on one thread", "async", "buffer.size", "workers", "batch.size.max");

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
            Optional<WrittenOptions> implied = impliedOptions(checking, stream, properties);
            if (implied.isPresent() && stream.role() == StreamRole.SINK) {
                sinks.add(Endpoints.sink(checking, implied.get(), onError));
            } else if (implied.isPresent()) {
                sources.add(Endpoints.source(checking, implied.get(), stream, onError));
            }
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
        Name scope = stream.scope();
        if (scope != null) {
            sources.replaceAll(source -> within(checking, scope, source));
            sinks.replaceAll(sink -> within(checking, scope, sink));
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

    /**
     * A definition with no connector means the Weir stream of its name. A plain one gets no source for that, unless it
     * says where the stream is: the runtime feeds it all the same, and in all else it stays the worker's own.
     */
    private static Optional<WrittenOptions> impliedOptions(
            Checking checking, StreamSyntax stream, WrittenOptions properties) {
        Name name = stream.name();
        Optional<Element> replication = properties.take(REPLICATION).map(WrittenOptions.Entry::element);
        properties.takeRest("a stream with no type", PLAIN_OPTIONS);
        if (stream.annotations().stream()
                .anyMatch(annotation ->
                        annotation.name().is("source") || annotation.name().is("sink"))) {
            replication.ifPresent(written -> checking.warn(
                    written.span(),
                    "option '" + REPLICATION + "' has no effect here",
                    "give it to the source or the sink"));
            return Optional.empty();
        }
        if (stream.role() == StreamRole.STREAM && stream.scope() == null && replication.isEmpty()) {
            return Optional.empty();
        }
        List<Element> elements = Stream.concat(
                        Stream.of(new Element(new Name("type", name.span()), OWN_CONNECTOR, name.span())),
                        replication.stream()
                                .map(written -> new Element(
                                        new Name(REPLICATION, written.span()), written.value(), written.span())))
                .toList();
        return Optional.of(
                new WrittenOptions(checking, name.span(), List.of(new AnnotationSyntax(name, elements, List.of()))));
    }

    /** GLOBAL and LOCAL tell two of Weir's streams with one name apart, and mean nothing to any other connector. */
    private static Endpoint within(Checking checking, Name scope, Endpoint endpoint) {
        if (!endpoint.connector().name().equals(OWN_CONNECTOR)) {
            checking.warnOfScope(scope);
            return endpoint;
        }
        Options options = endpoint.options();
        Map<String, Option> given = new LinkedHashMap<>(options.given());
        Option written =
                given.put(REPLICATION, new Option(scope.text().toLowerCase(Locale.ROOT), scope.text(), scope.span()));
        if (written != null && !scope.is(written.value())) {
            throw written.span().error("this contradicts " + scope, "keep one");
        }
        return new Endpoint(
                endpoint.connector(),
                endpoint.format(),
                new Options(Collections.unmodifiableMap(given), options.isComplete(), options.span()),
                endpoint.mappings(),
                endpoint.onError(),
                endpoint.share());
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
