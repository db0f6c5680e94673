package dev.weir.connector.webhook;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.format.Message;
import dev.weir.format.MessageReader;
import dev.weir.format.MessageTooLargeException;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a request into its events, under the ids by which a repeat of them is known. It is safe for many threads. */
public final class Unpacker {
    private static final OptionDeclaration DEDUPE =
            OptionDeclaration.flag("dedupe", true, "Whether to drop a message whose id has been seen.");
    private static final OptionDeclaration BY = OptionDeclaration.text(
            "dedupe.by", "The attributes, with commas between them, that are an event's id in place of the message's.");
    private static final OptionDeclaration PERIOD =
            OptionDeclaration.duration("dedupe.period", "How long an id is remembered. The default is 72 hours.");
    public static final List<OptionDeclaration> OPTIONS = List.of(DEDUPE, BY, PERIOD);

    private static final long USUAL_PERIOD = Duration.ofDays(3).toMillis();
    private static final List<String> ID_HEADERS =
            List.of("webhook-id", "svix-id", "X-GitHub-Delivery", "X-Shopify-Webhook-Id", "Idempotency-Key");

    /** Events that are taken or dropped together. */
    public record Part(Optional<String> id, List<Object[]> events) {}

    private final MessageReader reader;
    private final Optional<SignatureCheck> signature;
    private final boolean dedupes;
    private final int[] idSlots;
    private final long period;

    /** With the usual options. */
    public Unpacker(MessageReader reader) {
        this(reader, List.of(), new Options(Map.of(), true, Span.START), Optional.empty(), true);
    }

    /** Throws {@link InvalidWorkerException} if the options are unsound. */
    public Unpacker(
            MessageReader reader,
            List<Attribute> attributes,
            Options options,
            Optional<SignatureCheck> signature,
            boolean mayDedupe) {
        this.reader = reader;
        this.signature = signature;
        this.dedupes = mayDedupe && options.flag(DEDUPE);
        this.idSlots = options.find(BY)
                .map(by -> Stream.of(by.value().split(",", -1))
                        .mapToInt(name -> slot(by, name.strip(), attributes))
                        .toArray())
                .orElse(new int[0]);
        this.period = options.duration(PERIOD).orElse(USUAL_PERIOD);
        if (!dedupes && (options.find(BY).isPresent() || options.find(PERIOD).isPresent())) {
            throw options.span()
                    .error("dedupe.by and dedupe.period do not go with dedupe='false'", "remove one or the other");
        }
    }

    private static int slot(Option option, String name, List<Attribute> attributes) {
        int slot = Attribute.indexOf(attributes, name);
        if (slot < 0) {
            throw option.span()
                    .error(
                            "the stream has no attribute '" + name + "'",
                            "map the id to an attribute, and name that; "
                                    + Spelling.advice(name, Attribute.names(attributes)));
        }
        return slot;
    }

    public MessageReader reader() {
        return reader;
    }

    /** For how many milliseconds an id is remembered. */
    public long period() {
        return period;
    }

    /** All the request's events, or an {@link EventException} that names the event, the field and the cause. */
    public List<Part> unpack(Message request) {
        List<Part> parts = CloudEvents.unpack(request)
                .map(events -> read(events, request.mostEvents()))
                .orElseGet(() -> List.of(new Part(dedupes ? id(request) : Optional.empty(), reader.read(request))));
        return idSlots.length == 0
                ? parts
                : parts.stream()
                        .flatMap(part -> part.events().stream())
                        .map(event -> new Part(id(event), Collections.singletonList(event)))
                        .toList();
    }

    private List<Part> read(List<Message> cloudEvents, int mostEvents) {
        List<Part> parts = new ArrayList<>();
        long count = 0;
        for (Message event : cloudEvents) {
            List<Object[]> events;
            try {
                events = reader.read(event);
            } catch (EventException unfit) {
                throw new EventException("CloudEvent " + parts.size() + ": " + unfit.getMessage());
            }
            count += Math.max(1, events.size());
            if (count > mostEvents) {
                throw new MessageTooLargeException("a message holds at most " + mostEvents + " events");
            }
            parts.add(new Part(Optional.of("ce " + CloudEvents.identity(event)).filter(unused -> dedupes), events));
        }
        return parts;
    }

    private Optional<String> id(Message request) {
        Optional<String> id = signature.flatMap(sender -> sender.deliveryId(request.body()));
        for (int i = 0; id.isEmpty() && i < ID_HEADERS.size(); i++) {
            id = request.properties().apply(ID_HEADERS.get(i)).filter(value -> !value.isBlank());
        }
        return id.map(value -> "id " + value);
    }

    /** An event whose id is all null has none. */
    private Optional<String> id(Object[] event) {
        List<Object> values =
                IntStream.of(idSlots).mapToObj(slot -> event[slot]).toList();
        return values.stream().allMatch(Objects::isNull) ? Optional.empty() : Optional.of("by " + Json.text(values));
    }
}
