package dev.weir.format.schema;

import static java.util.stream.Collectors.joining;

import com.squareup.wire.ProtoAdapter;
import com.squareup.wire.ProtoReader;
import com.squareup.wire.ProtoWriter;
import dev.weir.engine.event.EventException;
import dev.weir.streamql.declaration.Attribute;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import okio.Buffer;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/** A Protobuf message. */
public final class ProtoSchema implements RecordSchema {
    private final ProtoMessage message;
    private final List<Integer> indexes;

    private interface Writing {
        void to(ProtoWriter writer) throws IOException;
    }

    private ProtoSchema(ProtoMessage message, List<Integer> indexes) {
        this.message = message;
        this.indexes = indexes;
    }

    /**
     * Throws {@link IllegalArgumentException} with the reason, which may quote the text.
     *
     * @param name of the message, with or without its package; the first in the text if it is empty
     */
    public static RecordSchema parse(String text, Optional<String> name) {
        try {
            ProtoText file = new ProtoText(text);
            ProtoText.Declared chosen = choose(file.declared(), name);
            return new ProtoSchema(file.message(chosen.type()), chosen.indexes());
        } catch (RuntimeException unsound) {
            throw new IllegalArgumentException(EventException.describe(unsound).replaceAll("\\s*\n\\s*", " "));
        } catch (StackOverflowError tooDeep) {
            throw new IllegalArgumentException("it is nested too deeply");
        }
    }

    private static ProtoText.Declared choose(List<ProtoText.Declared> all, Optional<String> name) {
        if (all.isEmpty()) {
            throw new IllegalArgumentException("it defines no message");
        }
        if (name.isEmpty()) {
            return all.get(0);
        }
        return all.stream()
                .filter(declared -> ("." + declared.type().getType()).endsWith("." + name.get()))
                .min(Comparator.comparingInt(declared -> declared.indexes().size()))
                .orElseThrow(() -> new IllegalArgumentException("schema.message must be one of its messages: "
                        + all.stream()
                                .map(declared -> declared.type().getType().toString())
                                .collect(joining(", "))));
    }

    /** An optional field for each attribute, numbered from 1. None of them is an object. */
    public static RecordSchema flat(List<Attribute> attributes) {
        String fields = IntStream.range(0, attributes.size())
                .mapToObj(i -> "optional " + typeOf(attributes.get(i)) + " "
                        + attributes.get(i).name() + " = " + (i + 1) + ";")
                .collect(joining("\n"));
        return parse("syntax = \"proto2\"; message Event {" + fields + "}", Optional.empty());
    }

    private static String typeOf(Attribute attribute) {
        return switch (attribute.type()) {
            case INT -> "int32";
            case LONG -> "int64";
            case FLOAT -> "float";
            case DOUBLE -> "double";
            case BOOL -> "bool";
            case STRING, OBJECT -> "string";
        };
    }

    @Override
    public String contentType() {
        return "application/x-protobuf";
    }

    @Override
    public List<String> fields() {
        return message.names();
    }

    @Override
    public boolean requires(String field) {
        return message.field(field).isRequired();
    }

    @Override
    public Map<String, @Nullable Object> decode(byte[] bytes, int start) {
        Walk walk = Walk.reading(bytes.length);
        Buffer content = new Buffer().write(bytes, start, bytes.length - start);
        try {
            return message.read(new ProtoReader(content, Walk.MOST_DEPTH + 1), null, walk);
        } catch (EOFException cutShort) {
            throw malformed(walk, "the message ends too soon");
        } catch (IOException | IllegalStateException unreadable) {
            throw malformed(walk, "a tag, a length or a number is not encoded properly");
        } catch (EventException unfit) {
            throw malformed(walk, EventException.describe(unfit));
        }
    }

    private static EventException malformed(Walk walk, String cause) {
        return new EventException("malformed Protobuf: " + walk.explain(cause));
    }

    @Override
    public byte[] encode(Map<?, ?> record) {
        Walk walk = Walk.writing();
        try {
            return written(writer -> writer.writeBytes(message.encode(record, walk)));
        } catch (EventException unfit) {
            throw new EventException(walk.explain(EventException.describe(unfit)));
        }
    }

    /** Each message has its length before it. */
    @Override
    public byte[] file(List<byte[]> records) {
        return written(writer -> {
            for (byte[] record : records) {
                ProtoScalar.writeDelimited(writer, ByteString.of(record));
            }
        });
    }

    /** Their count and then each of them, but a lone 0 for the first message of the file. */
    @Override
    public byte[] confluentIndexes() {
        List<Integer> listed = indexes.equals(List.of(0)) ? List.of() : indexes;
        return written(writer -> {
            ProtoAdapter.SINT32.encode(writer, listed.size());
            for (int index : listed) {
                ProtoAdapter.SINT32.encode(writer, index);
            }
        });
    }

    private static byte[] written(Writing writing) {
        Buffer bytes = new Buffer();
        try {
            writing.to(new ProtoWriter(bytes));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.readByteArray();
    }
}
