package dev.weir.connector.kafka;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.http.HeaderTemplates;
import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.format.MessageWriter;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The record of each event: its topic, its partition, its key, its headers and its body. */
final class RecordTemplate {
    private static final String IDEMPOTENCY_KEY = "Idempotency-Key";

    private static final OptionDeclaration TOPIC = OptionDeclaration.text(
                    "topic", "The topic. It may have `{{attribute}}`, as may the next three.")
            .required();
    private static final OptionDeclaration KEY =
            OptionDeclaration.text("key", "The message's key. Messages with the same key go to the same partition.");
    private static final OptionDeclaration PARTITION = OptionDeclaration.text(
            "partition.no", "The partition. The default is that of the key, or 0 with no `key`.");
    private static final OptionDeclaration HEADERS = OptionDeclaration.text("headers", "`'Name:value','Name:value'`.");

    static final List<OptionDeclaration> OPTIONS = List.of(TOPIC, KEY, PARTITION, HEADERS);

    /** An option's text for an event. It gives nothing if an attribute in it is null. */
    private record Field(Template template, List<Integer> slots) {
        static Field of(Option option, List<Attribute> attributes) {
            Template template = new Template(option, attributes, before -> Values::text);
            return new Field(template, template.slots());
        }

        Optional<String> render(Object[] values) {
            return slots.stream().anyMatch(slot -> values[slot] == null)
                    ? Optional.empty()
                    : Optional.of(template.render(values));
        }
    }

    private final Field topic;
    private final Optional<Field> key;
    private final Optional<Field> partition;
    private final Optional<HeaderTemplates> headers;
    private final MessageWriter writer;

    RecordTemplate(Sink.Setting setting) {
        Options options = setting.options();
        List<Attribute> attributes = setting.stream().attributes();
        this.topic = Field.of(options.get(TOPIC), attributes);
        this.key = options.find(KEY).map(option -> Field.of(option, attributes));
        this.partition = options.find(PARTITION).map(option -> Field.of(option, attributes));
        this.headers = options.find(HEADERS).map(option -> new HeaderTemplates(option, attributes));
        this.writer = setting.writer();
        Object[] sample = Collections.nCopies(attributes.size(), 0).toArray();
        check(options.get(TOPIC), () -> topic(sample));
        options.find(PARTITION).ifPresent(option -> check(option, () -> partition(sample)));
    }

    /** Finds what would be wrong for every event. */
    private static void check(Option option, Runnable rendering) {
        try {
            rendering.run();
        } catch (EventException unfit) {
            throw option.span().error(EventException.describe(unfit));
        }
    }

    boolean hasFixedTopic() {
        return topic.template().isFixed();
    }

    /** Throws {@link EventException} if the event cannot be written. */
    ProducerRecord<byte[], byte[]> render(Sink.Delivery delivery) {
        Object[] values = delivery.values();
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                topic(values),
                partition(values),
                key.flatMap(field -> field.render(values))
                        .map(text -> text.getBytes(UTF_8))
                        .orElse(null),
                writer.bytes(values));
        Headers sent = record.headers();
        // The templates give each byte of UTF-8 as one character, as HTTP wants.
        headers.ifPresent(list -> list.render(values, (name, value) -> sent.add(name, value.getBytes(ISO_8859_1))));
        if (sent.lastHeader(IDEMPOTENCY_KEY) == null) {
            sent.add(IDEMPOTENCY_KEY, delivery.key().toString().getBytes(UTF_8));
        }
        return record;
    }

    private String topic(Object[] values) {
        String name = topic.render(values).orElseThrow(() -> new EventException("an attribute in the topic is null"));
        if (!Cluster.isTopic(name)) {
            throw new EventException(Cluster.TOPIC_RULE);
        }
        return name;
    }

    /** Null leaves the choice to the key. */
    private @Nullable Integer partition(Object[] values) {
        if (partition.isEmpty()) {
            return key.isPresent() ? null : 0;
        }
        return partition
                .get()
                .render(values)
                .filter(number -> number.matches("\\d{1,9}"))
                .map(Integer::valueOf)
                .orElseThrow(() -> new EventException("partition.no must be a whole number, 0 or more"));
    }
}
