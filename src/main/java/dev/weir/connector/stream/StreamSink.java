package dev.weir.connector.stream;

import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.format.Formats;
import dev.weir.format.MessageWriter;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Publishes to a stream.
 *
 * @param isNamed whether an option names the stream, which shows that its messages are wanted
 * @param keySlots the attributes that make a message's key
 */
public record StreamSink(
        String name,
        StreamPlan stream,
        Endpoint endpoint,
        String prefix,
        Template target,
        boolean isNamed,
        List<Integer> keySlots,
        MessageWriter writer)
        implements EpochSink {
    private static final OptionDeclaration STREAM = OptionDeclaration.text(
            "stream",
            "The stream. The default is the name of the definition. With `{{attribute}}` in it, a message goes only to a stream that exists.");
    private static final OptionDeclaration TOPIC = OptionDeclaration.text("topic", "The same as `stream`.");
    private static final OptionDeclaration KEY = OptionDeclaration.text(
            "key.shared.attributes", "The attributes, between commas, whose values make a message's key.");
    private static final OptionDeclaration SINGULAR_KEY =
            OptionDeclaration.text("key.shared.attribute", "The same as `key.shared.attributes`.");

    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "stream",
            StreamNames.ALIASES,
            "Publishes each event to a Weir stream once.",
            OptionDeclaration.all(
                    List.of(STREAM, TOPIC, StreamNames.REPLICATION, KEY, SINGULAR_KEY),
                    OptionDeclaration.withoutEffect("a worker publishes as it commits", "num.io.threads"),
                    StreamNames.BROKER_OPTIONS));

    static StreamSink of(String name, StreamPlan stream, Endpoint endpoint) {
        Options options = endpoint.options();
        Optional<Option> given = StreamNames.given(options, STREAM, TOPIC);
        Option target = given.orElse(StreamNames.own(stream, options));
        List<Integer> keySlots = Stream.of(KEY, SINGULAR_KEY)
                .flatMap(key -> options.find(key).stream())
                .flatMap(key ->
                        Stream.of(key.value().split(",", -1)).map(attribute -> slot(stream, attribute.strip(), key)))
                .toList();
        return new StreamSink(
                name,
                stream,
                endpoint,
                StreamNames.prefix(StreamNames.checked(target.value(), target), StreamNames.isGlobal(options)),
                new Template(target, stream.attributes(), before -> Values::text),
                given.isPresent(),
                keySlots,
                Formats.writer(endpoint, stream.attributes()));
    }

    private static int slot(StreamPlan stream, String attribute, Option key) {
        int slot = Attribute.indexOf(stream.attributes(), attribute);
        if (slot < 0) {
            throw key.span()
                    .error(
                            "'" + key + "' names something that is no attribute of the stream",
                            Spelling.advice(attribute, Attribute.names(stream.attributes())));
        }
        return slot;
    }

    @Override
    public Optional<String> fixedTarget() {
        return target.isFixed() ? Optional.of(target(new Object[0])) : Optional.empty();
    }

    /** The full name of the event's stream. Throws {@link EventException} if it can be none. */
    public String target(@Nullable Object[] values) {
        String full = prefix + target.render(values);
        if (!target.isFixed() && !StreamNames.isValid(full)) {
            throw new EventException("the event gives no valid name of a stream; " + StreamNames.RULE);
        }
        return full;
    }

    public Optional<String> key(@Nullable Object[] values) {
        return keySlots.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        keySlots.stream().map(slot -> Values.text(values[slot])).collect(joining(",")));
    }
}
