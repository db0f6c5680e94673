package dev.weir.format.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.Attribute;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** A record in Avro's binary encoding. */
public final class AvroSchema implements RecordSchema {
    private static final byte[] FILE_START = {'O', 'b', 'j', 1};

    private final Schema schema;

    private interface Writing {
        void to(BinaryEncoder encoder) throws IOException;
    }

    private AvroSchema(Schema schema) {
        this.schema = schema;
    }

    /** Throws {@link IllegalArgumentException} with the reason, which may quote the text. */
    public static RecordSchema parse(String json) {
        Schema schema;
        try {
            schema = new Schema.Parser().parse(json);
        } catch (RuntimeException unsound) {
            throw new IllegalArgumentException(
                    unsound.getCause() instanceof JsonProcessingException malformed
                            ? "it is not JSON: " + malformed.getOriginalMessage()
                            : EventException.describe(unsound));
        }
        if (schema.getType() != Schema.Type.RECORD) {
            throw new IllegalArgumentException("its type must be record");
        }
        return new AvroSchema(schema);
    }

    /** A field for each attribute, none of which is an object. */
    public static RecordSchema flat(List<Attribute> attributes) {
        List<Map<String, String>> fields = attributes.stream()
                .map(attribute -> Map.of("name", attribute.name(), "type", typeOf(attribute)))
                .toList();
        return parse(Json.text(Map.of("type", "record", "name", "Event", "fields", fields)));
    }

    private static String typeOf(Attribute attribute) {
        return switch (attribute.type()) {
            case INT -> "int";
            case LONG -> "long";
            case FLOAT -> "float";
            case DOUBLE -> "double";
            case BOOL -> "boolean";
            case STRING, OBJECT -> "string";
        };
    }

    @Override
    public String contentType() {
        return "application/avro";
    }

    @Override
    public List<String> fields() {
        return schema.getFields().stream().map(Schema.Field::name).toList();
    }

    @Override
    public boolean requires(String field) {
        return AvroEncoding.isRequired(schema.getField(field));
    }

    @Override
    public Map<String, @Nullable Object> decode(byte[] bytes, int start) {
        BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
        Walk walk = Walk.reading(bytes.length);
        try {
            Map<String, @Nullable Object> record = new AvroDecoding(decoder, walk).record(schema);
            if (!decoder.isEnd()) {
                throw new EventException(
                        "there are bytes after the record; is the schema the one it was written with?");
            }
            return record;
        } catch (EOFException cutShort) {
            throw malformed(bytes, walk.explain("the message ends too soon"));
        } catch (IOException | AvroRuntimeException unreadable) {
            throw malformed(bytes, walk.explain("a number is not encoded properly"));
        } catch (EventException unfit) {
            throw malformed(bytes, walk.explain(EventException.describe(unfit)));
        }
    }

    private static EventException malformed(byte[] bytes, String cause) {
        boolean isFile = Arrays.equals(Arrays.copyOf(bytes, FILE_START.length), FILE_START);
        return new EventException(
                "malformed Avro: " + (isFile ? "this is a container file; send each record by itself" : cause));
    }

    @Override
    public byte[] encode(Map<?, ?> record) {
        Walk walk = Walk.writing();
        try {
            return written(encoder -> new AvroEncoding(encoder, walk).write(schema, record));
        } catch (EventException unfit) {
            throw new EventException(walk.explain(EventException.describe(unfit)));
        }
    }

    /** A container file of one block. Avro's own writer would bring every codec into a native image. */
    @Override
    public byte[] file(List<byte[]> records) {
        byte[] text = schema.toString().getBytes(UTF_8);
        UUID digest = UUID.nameUUIDFromBytes(text);
        byte[] marker = ByteBuffer.allocate(16)
                .putLong(digest.getMostSignificantBits())
                .putLong(digest.getLeastSignificantBits())
                .array();
        return written(encoder -> {
            encoder.writeFixed(FILE_START);
            encoder.setItemCount(1);
            encoder.writeString("avro.schema");
            encoder.writeBytes(text);
            encoder.writeMapEnd();
            encoder.writeFixed(marker);
            encoder.writeLong(records.size());
            encoder.writeLong(
                    records.stream().mapToLong(record -> record.length).sum());
            for (byte[] record : records) {
                encoder.writeFixed(record);
            }
            encoder.writeFixed(marker);
        });
    }

    private static byte[] written(Writing writing) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            writing.to(EncoderFactory.get().directBinaryEncoder(bytes, null));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }
}
