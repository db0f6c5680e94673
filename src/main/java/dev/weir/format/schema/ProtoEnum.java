package dev.weir.format.schema;

import com.squareup.wire.FieldEncoding;
import com.squareup.wire.ProtoReader;
import com.squareup.wire.ProtoWriter;
import com.squareup.wire.schema.EnumConstant;
import com.squareup.wire.schema.EnumType;
import dev.weir.engine.event.Values;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An enum's values are their names. One that a later schema added is the digits of its number. */
record ProtoEnum(EnumType type) implements ProtoKind {
    @Override
    public FieldEncoding encoding() {
        return FieldEncoding.VARINT;
    }

    @Override
    public @Nullable Object zero() {
        return type.getConstants().stream()
                .findFirst()
                .map(EnumConstant::getName)
                .orElse(null);
    }

    @Override
    public Object read(ProtoReader reader, @Nullable Object earlier, Walk walk) throws IOException {
        int number = (int) reader.readVarint64();
        EnumConstant constant = type.constant(number);
        return constant == null ? String.valueOf(number) : constant.getName();
    }

    @Override
    public void write(ProtoWriter writer, @Nullable Object value, Walk walk) throws IOException {
        String text = Values.text(value);
        EnumConstant constant = value == null ? null : type.constant(text);
        if (constant == null && !text.matches("-?\\d{1,10}")) {
            throw PlainValues.mismatch("a value of " + type.getName(), value);
        }
        writer.writeVarint64(constant == null ? PlainValues.asInt(Long.valueOf(text)) : constant.getTag());
    }
}
