package dev.weir.pipeline.definition;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.connector.call.HttpSink;
import dev.weir.format.HttpText;
import dev.weir.format.RawMessage;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.AnnotationSyntax.Element;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement.AttributeSyntax;
import dev.weir.streamql.syntax.Statement.StreamRole;
import dev.weir.streamql.syntax.Statement.StreamSyntax;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/**
 * The settings of any connector, as the options of a source or a sink on a stream of raw messages. Nested objects
 * give keys with dots, and an array is a list with commas. The connector's own declaration judges them.
 */
public final class ConnectorOptions {
    private static final String METADATA = "metadata";
    private static final String TIMEOUT = "timeout";

    /** The names that Benthos has for the HTTP connectors and their options. */
    private static final Map<String, String> HTTP_TYPES = Map.of("http_server", "http", "http_client", "http");

    private static final Map<String, String> HTTP_KEYS = Map.of(
            "url", "publisher.url",
            "verb", "method",
            "path", "receiver.url",
            "basic_auth", "basic.auth",
            "max_in_flight", "max.pool.active.connections");

    private final Reading reading;
    private final Name type;
    private final List<Element> elements = new ArrayList<>();
    private final Map<String, MessageFunction> functions = new LinkedHashMap<>();
    private Optional<Span> firstFunction = Optional.empty();

    public ConnectorOptions(Reading reading, Name type, List<Written> settings) {
        this.reading = reading;
        this.type = new Name(HTTP_TYPES.getOrDefault(type.text(), type.text()), type.span());
        settings.forEach(this::addSetting);
        refuse("a pipeline keeps its messages whole", "map.type");
        refuse("the type is given outside the options", "type", "source.type", "sink.type");
        with("type", this.type.text()).with("map.type", "raw");
    }

    /** Refuses a field that is neither one of these nor an option of a request, with advice that knows both. */
    public static void requireHttpOptions(Fields request, List<String> own) {
        Set<String> known = new TreeSet<>(own);
        known.addAll(HTTP_KEYS.keySet());
        known.add(TIMEOUT);
        HttpSink.CALL.options().forEach(option -> known.add(option.name()));
        // The options in an object are judged once they have their whole names.
        request.all().stream()
                .filter(Written::isObject)
                .forEach(group -> known.add(group.key().text()));
        request.requireOnly(List.copyOf(known));
    }

    private void addSetting(Written setting) {
        String key = setting.key().text();
        boolean http = type.is("http") || type.is("http-call");
        if (key.equals("headers") && setting.isObject()) {
            add(key, setting, setting.members().stream().map(this::header).collect(joining(",")));
        } else if (http && key.equals(TIMEOUT)) {
            add(
                    "socket.idle.timeout",
                    setting,
                    String.valueOf(setting.duration().toMillis()));
        } else {
            flatten(http ? HTTP_KEYS.getOrDefault(key, key) : key, setting);
        }
    }

    private void flatten(String key, Written setting) {
        if (setting.isObject()) {
            setting.members().forEach(member -> flatten(key + "." + member.key(), member));
        } else {
            List<Written> values = setting.isArray() ? setting.items() : List.of(setting);
            add(key, setting, values.stream().map(this::withPlaceholders).collect(joining(",")));
        }
    }

    private String header(Written header) {
        String item = "'" + header.key() + ":" + withPlaceholders(header) + "'";
        if (!header.key().text().matches("[\\w.-]+")
                || HttpText.quotedItems(item).size() != 1) {
            throw header.key()
                    .span()
                    .error(
                            "this cannot be a header",
                            "its name is letters, digits and dashes, and its value has no ','");
        }
        return item;
    }

    /** Each function becomes an attribute, so the sink escapes its value for the place, as it does in a worker. */
    private String withPlaceholders(Written value) {
        return MessageFunction.CALL.matcher(value.literal()).replaceAll(found -> {
            MessageFunction function = MessageFunction.of(found, value);
            String attribute = Destination.FUNCTION_MARK + function.call();
            functions.putIfAbsent(attribute, function);
            firstFunction = firstFunction.or(() -> Optional.of(value.span()));
            return Matcher.quoteReplacement("{{" + attribute + "}}");
        });
    }

    private void add(String key, Written setting, String value) {
        elements.add(new Element(new Name(key, setting.key().span()), value, setting.span()));
    }

    public ConnectorOptions with(String key, String value) {
        elements.add(new Element(new Name(key, type.span()), value, type.span()));
        return this;
    }

    public ConnectorOptions refuse(String reason, String... keys) {
        for (Element element : elements) {
            Name key = requireNonNull(element.key());
            if (Stream.of(keys).anyMatch(key::is)) {
                throw key.span().error("option '" + key + "' is not supported here", reason);
            }
        }
        return this;
    }

    /** The pipeline's input. It keeps the metadata that its options list, and all that the definition has named so far. */
    public StreamSyntax input(String stream) {
        Predicate<Element> lists = element -> requireNonNull(element.key()).is(METADATA);
        String kept = Stream.concat(
                        elements.stream().filter(lists).map(Element::value), reading.keptMetadata().stream())
                .collect(joining(","));
        elements.removeIf(lists);
        return with(METADATA, kept).source(stream);
    }

    public StreamSyntax source(String stream) {
        firstFunction.ifPresent(span -> {
            throw span.error("an input has no message yet, so its options cannot hold a function");
        });
        return stream(stream, "source", RawMessage.ATTRIBUTES);
    }

    public Destination sink(String stream) {
        List<Attribute> attributes = new ArrayList<>(RawMessage.ATTRIBUTES);
        attributes.add(new Attribute("error", Type.STRING));
        functions.keySet().forEach(name -> attributes.add(new Attribute(name, Type.STRING)));
        return new Destination(stream(stream, "sink", attributes), List.copyOf(functions.values()));
    }

    private StreamSyntax stream(String name, String role, List<Attribute> attributes) {
        Function<String, Name> here = text -> new Name(text, type.span());
        return new StreamSyntax(
                List.of(new AnnotationSyntax(here.apply(role), List.copyOf(elements), List.of())),
                StreamRole.STREAM,
                here.apply(name),
                null,
                List.of(),
                attributes.stream()
                        .map(attribute -> new AttributeSyntax(
                                here.apply(attribute.name()),
                                here.apply(attribute.type().toString()),
                                null))
                        .toList());
    }
}
