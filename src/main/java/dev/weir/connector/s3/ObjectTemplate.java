package dev.weir.connector.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.format.HttpText;
import dev.weir.format.Message;
import dev.weir.format.MessageWriter;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The name, the headers and the content of each object. */
final class ObjectTemplate {
    private static final OptionDeclaration PATH = OptionDeclaration.text(
                    "object.path", "The folder of the objects. It may hold `{{attribute}}` placeholders.")
            .required();
    private static final OptionDeclaration CONTENT_TYPE = OptionDeclaration.text(
                    "content.type", "The objects' media type. It may hold placeholders.")
            .orElse("application/octet-stream");
    private static final OptionDeclaration STORAGE_CLASS = OptionDeclaration.text(
                    "storage.class", "The objects' storage class, such as `standard-ia`.")
            .orElse("standard");
    private static final OptionDeclaration NODE =
            OptionDeclaration.text("node.id", "A word to put in each object's name. Names are unique without it.");
    static final List<OptionDeclaration> OPTIONS = List.of(PATH, CONTENT_TYPE, STORAGE_CLASS, NODE);

    /** S3 takes names of 1,024 bytes, and this leaves room for the last segment. */
    private static final int LONGEST_FOLDER = 880;

    private static final Pattern WORD = Pattern.compile("[\\w.-]{1,64}");
    private static final Pattern MEDIA_TYPE = Pattern.compile("[\\w.+-]++/[\\w.+-]++[ -~]{0,200}");
    private static final Pattern UNSAFE = Pattern.compile("[%/\\\\\\p{Cntrl}]");
    private static final Pattern NO_FOLDER = Pattern.compile("(?:^|/)\\.{0,2}/");
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssSSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Map<String, String> ENDINGS = Map.of(
            "application/json", ".json",
            "application/xml", ".xml",
            "text/csv", ".csv",
            "application/avro", ".avro",
            "application/x-protobuf", ".pb");

    /** What the events of one object have in common. The folder is empty, or ends in a slash. */
    record Place(String folder, String contentType) {}

    /** One event's message. */
    record Part(UUID key, long time, byte[] message) {}

    record Content(String name, Map<String, String> headers, byte[] body) {}

    private final MessageWriter writer;
    private final boolean holdsSeveral;
    private final Template folder;
    private final Template contentType;
    private final String storageClass;
    private final String ending;

    /** @param size how many events an object may hold */
    ObjectTemplate(Sink.Setting setting, int size) {
        Options options = setting.options();
        List<Attribute> attributes = setting.stream().attributes();
        Option path = options.get(PATH);
        String bare = path.value().replaceAll("^/++|/++$", "");
        this.writer = setting.writer();
        this.holdsSeveral = size > 1;
        this.folder = new Template(
                new Option(bare.isEmpty() ? "" : bare + "/", path.written(), path.span()),
                attributes,
                before -> ObjectTemplate::segment);
        this.contentType = new Template(options.get(CONTENT_TYPE), attributes, before -> Values::text);
        this.storageClass =
                word(options, STORAGE_CLASS).toUpperCase(Locale.ROOT).replace('-', '_');
        this.ending = (options.find(NODE).isPresent() ? "-" + word(options, NODE) : "")
                + ENDINGS.getOrDefault(HttpText.mediaType(writer.contentType()), ".txt");
        try {
            folder(Collections.nCopies(attributes.size(), "1").toArray());
        } catch (EventException unsound) {
            throw path.span().error(EventException.describe(unsound));
        }
        if (contentType.isFixed()
                && !MEDIA_TYPE.matcher(options.text(CONTENT_TYPE)).matches()) {
            throw options.get(CONTENT_TYPE)
                    .span()
                    .error("content.type is not a media type", "write one such as application/json");
        }
    }

    private static String word(Options options, OptionDeclaration declaration) {
        Option option = options.get(declaration);
        if (!WORD.matcher(option.value()).matches()) {
            throw option.span()
                    .error(
                            "option '" + declaration.name() + "' cannot be '" + option + "'",
                            "use up to 64 letters, digits, dots and dashes");
        }
        return option.value();
    }

    /** A value stays within its segment of the name. */
    private static String segment(@Nullable Object value) {
        return UNSAFE.matcher(Values.text(value)).replaceAll(found -> HttpText.percentEncoded(found.group()));
    }

    private String folder(@Nullable Object[] values) {
        String path = folder.render(values);
        if (NO_FOLDER.matcher(path).find()) {
            throw new EventException("a segment of object.path cannot be empty, '.' or '..'");
        }
        if (!Values.isWellFormed(path) || path.getBytes(UTF_8).length > LONGEST_FOLDER) {
            throw new EventException("object.path must be at most " + LONGEST_FOLDER + " bytes of UTF-8");
        }
        return path;
    }

    /** Throws {@link EventException}, as does {@link #part}. */
    Place place(Sink.Delivery delivery) {
        String type = contentType.render(delivery.values()).strip();
        if (!MEDIA_TYPE.matcher(type).matches()) {
            throw new EventException("content.type is not a media type for this event");
        }
        return new Place(folder(delivery.values()), type);
    }

    Part part(Sink.Delivery delivery) {
        return new Part(delivery.key(), delivery.time(), writer.bytes(delivery.values()));
    }

    /** The name depends on the key of every event, so an object can only ever replace one of the same events. */
    Content object(Place place, List<Part> parts) {
        Part first = parts.get(0);
        UUID id = UUID.nameUUIDFromBytes(parts.stream()
                .map(part -> part.key().toString())
                .collect(joining())
                .getBytes(UTF_8));
        Map<String, String> headers = new HashMap<>(Map.of(Message.CONTENT_TYPE, place.contentType()));
        if (!storageClass.equals("STANDARD")) {
            headers.put("x-amz-storage-class", storageClass);
        }
        return new Content(
                place.folder() + TIME.format(Instant.ofEpochMilli(first.time())) + "-" + id + ending,
                headers,
                holdsSeveral ? writer.file(parts.stream().map(Part::message).toList()) : first.message());
    }
}
