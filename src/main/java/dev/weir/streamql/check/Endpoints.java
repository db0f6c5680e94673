package dev.weir.streamql.check;

import static java.util.Objects.requireNonNullElse;

import dev.weir.streamql.check.WrittenOptions.Entry;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.Component.Role;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Statement;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks a source or a sink: its connector, its format, their options, and a source's attribute mappings. */
final class Endpoints {
    static final String[] TYPE_KEYS = {"type", "source.type", "sink.type"};
    private static final String DEFAULT_FORMAT = "json";
    private static final Pattern MAPPING_KEY = Pattern.compile("(?i)(?:map\\.){0,2}attributes(?:\\.(.+))?");

    /** One item of {@code map.attributes="name='path', …"}. The name may be left out. */
    private static final Pattern LISTED_MAPPING =
            Pattern.compile("\\G\\s*+(?:`?([^\\s='\",`]++)`?\\s*+=?\\s*+)?(?:'(.*?)'|\"(.*?)\")\\s*+(?:,\\s*+|$)");

    private static final String NO_GRPC = "Weir lacks gRPC; use the http types";

    /** Types of Macrometa's that are no slips of the pen, in lower case, and what to do without each. */
    private static final Map<String, String> LACKING = Map.of(
            "jms",
            "Weir lacks JMS; reach the broker with 'mqtt', if it speaks that",
            "googlepubsub",
            "Weir lacks Google Pub/Sub; use 'http', with a push subscription or the REST API",
            "grpc",
            NO_GRPC,
            "grpc-call",
            NO_GRPC,
            "grpc-call-response",
            NO_GRPC,
            "grpc-service",
            NO_GRPC,
            "grpc-service-response",
            NO_GRPC,
            "prometheus",
            "Weir lacks the Prometheus connector; its own metrics are at /q/metrics",
            "kafkamultidc",
            "Weir lacks kafkaMultiDC; use 'kafka' once for each cluster",
            "query-worker",
            "Weir lacks query workers; read and write a table from the worker itself");

    private Endpoints() {}

    static Endpoint source(
            Checking checking, WrittenOptions options, Statement.StreamSyntax stream, ErrorAction onError) {
        Map<String, Option> mappings = new LinkedHashMap<>();
        List<String> names = stream.attributes().stream()
                .map(attribute -> attribute.name().text())
                .toList();
        for (Statement.AttributeSyntax attribute : stream.attributes()) {
            AnnotationSyntax.Element mapping = attribute.mapping();
            if (mapping != null) {
                addMapping(mappings, names, attribute.name().text(), mapping.value(), mapping.span());
            }
        }
        for (Entry entry : options.takeAll(key -> MAPPING_KEY.matcher(key).matches())) {
            String value = entry.element().value();
            String name = MAPPING_KEY.matcher(entry.key().text()).replaceFirst("$1");
            if (name.isEmpty() && entry.element().key() != null) {
                addListed(mappings, names, value, entry.element().span());
            } else {
                addMapping(
                        mappings,
                        names,
                        name.isEmpty() ? null : name,
                        value,
                        entry.element().span());
            }
        }
        Component connector = connector(checking, options, Role.SOURCE);
        Component format = format(checking, options, Role.SOURCE_FORMAT);
        // An option named after an attribute is its mapping, unless there is a real option of that name.
        List<OptionDeclaration> declared = OptionDeclaration.all(connector.options(), format.options());
        for (Entry entry : options.takeAsWritten(
                key -> names.contains(key) && declared.stream().noneMatch(option -> option.answersTo(key)))) {
            addMapping(
                    mappings,
                    names,
                    entry.key().text(),
                    entry.element().value(),
                    entry.element().span());
        }
        return endpoint(options, connector, format, mappings, onError);
    }

    static Endpoint sink(Checking checking, WrittenOptions options, ErrorAction onError) {
        Component connector = connector(checking, options, Role.SINK);
        return endpoint(options, connector, format(checking, options, Role.SINK_FORMAT), Map.of(), onError);
    }

    private static Endpoint endpoint(
            WrittenOptions options,
            Component connector,
            Component format,
            Map<String, Option> mappings,
            ErrorAction onError) {
        Options checked = options.takeRest(
                "the " + connector.name() + " " + connector.role(), connector.options(), format.options());
        return new Endpoint(connector, format, checked, Collections.unmodifiableMap(mappings), onError);
    }

    private static Component connector(Checking checking, WrittenOptions options, Role role) {
        AnnotationSyntax.Element type = options.take(TYPE_KEYS)
                .orElseThrow(() -> options.span().error("this " + role + " has no type", "add type='http'"))
                .element();
        return component(checking, role, type.value(), type.span());
    }

    private static Component format(Checking checking, WrittenOptions options, Role role) {
        return options.take("map.type")
                .map(entry -> component(
                        checking, role, entry.element().value(), entry.element().span()))
                .orElseGet(() -> component(checking, role, DEFAULT_FORMAT, options.span()));
    }

    private static Component component(Checking checking, Role role, String name, Span span) {
        List<Component> known = checking.vocabulary.components(role);
        return known.stream()
                .filter(component -> component.answersTo(name))
                .findFirst()
                .orElseThrow(() -> span.error(
                        "Weir has no " + role + " of type '" + name + "'",
                        advice(name, known.stream().map(Component::name).toList())));
    }

    private static String advice(String type, List<String> known) {
        return Optional.ofNullable(LACKING.get(type.toLowerCase(Locale.ROOT)))
                .or(() -> Spelling.nearest(type, known).map(nearest -> Spelling.advice(type, known)))
                .orElseGet(() -> "use one of: " + String.join(", ", known));
    }

    private static void addListed(Map<String, Option> mappings, List<String> names, String list, Span span) {
        Matcher item = LISTED_MAPPING.matcher(list);
        int end = 0;
        while (item.find()) {
            addMapping(mappings, names, item.group(1), requireNonNullElse(item.group(2), item.group(3)), span);
            end = item.end();
        }
        if (end < list.length()) {
            throw span.error(
                    "cannot read the mapping at character " + (end + 1) + " of this list",
                    "write \"name='path', name='path'\"");
        }
    }

    /** A mapping without a name is for the attribute at its own position. */
    private static void addMapping(
            Map<String, Option> mappings, List<String> names, @Nullable String written, String path, Span span) {
        if (written == null && mappings.size() >= names.size()) {
            throw span.error("there are more mappings than attributes");
        }
        String name = written == null ? names.get(mappings.size()) : written;
        if (!names.contains(name)) {
            throw span.error(
                    "this maps '" + name + "', which is not an attribute of the stream", Spelling.advice(name, names));
        }
        if (mappings.put(name, new Option(path, path, span)) != null) {
            throw span.error("attribute '" + name + "' is mapped twice", "keep one");
        }
    }
}
