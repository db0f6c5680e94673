package dev.weir.format.schema;

import static java.util.Objects.requireNonNull;

import com.squareup.wire.FieldEncoding;
import com.squareup.wire.ProtoReader;
import com.squareup.wire.ProtoWriter;
import dev.weir.engine.event.EventException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import okio.Buffer;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/** A type of Protobuf message. Its fields are added after it is made, since they may lead back to it. */
final class ProtoMessage implements ProtoKind {
    private final Map<String, ProtoField> byName = new LinkedHashMap<>();
    private final Map<Integer, ProtoField> byNumber = new TreeMap<>();

    void add(ProtoField field) {
        byName.put(field.name(), field);
        byNumber.put(field.number(), field);
    }

    List<String> names() {
        return List.copyOf(byName.keySet());
    }

    ProtoField field(String name) {
        return requireNonNull(byName.get(name));
    }

    @Override
    public FieldEncoding encoding() {
        return FieldEncoding.LENGTH_DELIMITED;
    }

    @Override
    public @Nullable Object zero() {
        return null;
    }

    /** Fields that the schema does not know are passed over, which is how Protobuf's schemas grow. */
    @Override
    @SuppressWarnings("unchecked")
    public Map<String, @Nullable Object> read(ProtoReader reader, @Nullable Object earlier, Walk walk)
            throws IOException {
        walk.count(byName.size());
        Map<String, @Nullable Object> fields = earlier == null ? blank() : (Map<String, @Nullable Object>) earlier;
        long token = reader.beginMessage();
        for (int number = reader.nextTag(); number != -1; number = reader.nextTag()) {
            ProtoField field = byNumber.get(number);
            if (number == 0) {
                throw new EventException("no field can have the number 0");
            } else if (field == null) {
                reader.skip();
            } else {
                walk.enter(field.name());
                field.read(reader, fields, walk);
                walk.leave();
            }
        }
        reader.endMessageAndGetUnknownFields(token);
        checkRequired(fields);
        return fields;
    }

    private Map<String, @Nullable Object> blank() {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        byName.forEach((name, field) -> fields.put(name, field.whenAbsent()));
        return fields;
    }

    private void checkRequired(Map<?, ?> fields) {
        for (ProtoField field : byName.values()) {
            if (field.isRequired() && fields.get(field.name()) == null) {
                throw new EventException("the required field '" + field.name() + "' is missing");
            }
        }
    }

    @Override
    public void write(ProtoWriter writer, @Nullable Object value, Walk walk) throws IOException {
        ProtoScalar.writeDelimited(writer, encode(value, walk));
    }

    ByteString encode(@Nullable Object value, Walk walk) throws IOException {
        Map<?, ?> fields = PlainValues.asRecord(value, byName::containsKey);
        checkRequired(fields);
        Buffer buffer = new Buffer();
        ProtoWriter writer = new ProtoWriter(buffer);
        for (ProtoField field : byNumber.values()) {
            Object given = fields.get(field.name());
            if (given != null) {
                walk.enter(field.name());
                for (String rival : field.rivals()) {
                    if (fields.get(rival) != null) {
                        throw new EventException("it is in a oneof with '" + rival + "', which has a value too");
                    }
                }
                field.write(writer, given, walk);
                walk.leave();
            }
        }
        return buffer.readByteString();
    }
}
