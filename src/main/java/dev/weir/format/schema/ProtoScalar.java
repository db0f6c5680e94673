package dev.weir.format.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.squareup.wire.FieldEncoding;
import com.squareup.wire.ProtoAdapter;
import com.squareup.wire.ProtoReader;
import com.squareup.wire.ProtoWriter;
import java.io.IOException;
import java.math.BigInteger;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/** Protobuf's scalar types, under their own names. */
enum ProtoScalar implements ProtoKind {
    BOOL(FieldEncoding.VARINT, false),
    INT32(FieldEncoding.VARINT, 0),
    SINT32(FieldEncoding.VARINT, 0),
    UINT32(FieldEncoding.VARINT, 0L),
    INT64(FieldEncoding.VARINT, 0L),
    SINT64(FieldEncoding.VARINT, 0L),
    UINT64(FieldEncoding.VARINT, 0L),
    FIXED32(FieldEncoding.FIXED32, 0L),
    SFIXED32(FieldEncoding.FIXED32, 0),
    FLOAT(FieldEncoding.FIXED32, 0f),
    FIXED64(FieldEncoding.FIXED64, 0L),
    SFIXED64(FieldEncoding.FIXED64, 0L),
    DOUBLE(FieldEncoding.FIXED64, 0d),
    STRING(FieldEncoding.LENGTH_DELIMITED, ""),
    BYTES(FieldEncoding.LENGTH_DELIMITED, "");

    private final FieldEncoding encoding;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Object zero;

    ProtoScalar(FieldEncoding encoding, Object zero) {
        this.encoding = encoding;
        this.zero = zero;
    }

    @Override
    public FieldEncoding encoding() {
        return encoding;
    }

    @Override
    public Object zero() {
        return zero;
    }

    /** A value from the text of a declared default, or of a map's key. Throws {@link NumberFormatException}. */
    Object parse(String text) {
        return switch (this) {
            case STRING -> text;
            case BYTES -> PlainValues.fromBytes(text.getBytes(ISO_8859_1));
            case BOOL -> text.equals("true") || text.equals("false") ? Boolean.valueOf(text) : text;
            case FLOAT, DOUBLE -> Double.valueOf(text.replace("inf", "Infinity").replace("nan", "NaN"));
            default -> text.matches("\\d{19,20}") ? new BigInteger(text) : Long.decode(text);
        };
    }

    @Override
    public Object read(ProtoReader reader, @Nullable Object earlier, Walk walk) throws IOException {
        return switch (this) {
            case BOOL -> reader.readVarint64() != 0;
            case INT32 -> (int) reader.readVarint64();
            case SINT32 -> ProtoAdapter.SINT32.decode(reader);
            case UINT32 -> Integer.toUnsignedLong((int) reader.readVarint64());
            case INT64 -> reader.readVarint64();
            case SINT64 -> ProtoAdapter.SINT64.decode(reader);
            case UINT64 -> unsigned(reader.readVarint64());
            case FIXED32 -> Integer.toUnsignedLong(reader.readFixed32());
            case SFIXED32 -> reader.readFixed32();
            case FLOAT -> Float.intBitsToFloat(reader.readFixed32());
            case FIXED64 -> unsigned(reader.readFixed64());
            case SFIXED64 -> reader.readFixed64();
            case DOUBLE -> Double.longBitsToDouble(reader.readFixed64());
            case STRING -> PlainValues.fromUtf8(reader.readBytes().toByteArray());
            case BYTES -> reader.readBytes().base64();
        };
    }

    private static Number unsigned(long bits) {
        return bits >= 0 ? Long.valueOf(bits) : new BigInteger(Long.toUnsignedString(bits));
    }

    @Override
    public void write(ProtoWriter writer, @Nullable Object value, Walk walk) throws IOException {
        switch (this) {
            case BOOL -> writer.writeVarint32(PlainValues.asBool(value) ? 1 : 0);
            case INT32 -> writer.writeVarint64(PlainValues.asInt(value));
            case SINT32 -> ProtoAdapter.SINT32.encode(writer, PlainValues.asInt(value));
            case UINT32 -> writer.writeVarint64(PlainValues.asUnsigned(value, Integer.SIZE));
            case INT64 -> writer.writeVarint64(PlainValues.asLong(value));
            case SINT64 -> ProtoAdapter.SINT64.encode(writer, PlainValues.asLong(value));
            case UINT64 -> writer.writeVarint64(PlainValues.asUnsigned(value, Long.SIZE));
            case FIXED32 -> writer.writeFixed32((int) PlainValues.asUnsigned(value, Integer.SIZE));
            case SFIXED32 -> writer.writeFixed32(PlainValues.asInt(value));
            case FLOAT -> writer.writeFixed32(Float.floatToIntBits(PlainValues.asFloat(value)));
            case FIXED64 -> writer.writeFixed64(PlainValues.asUnsigned(value, Long.SIZE));
            case SFIXED64 -> writer.writeFixed64(PlainValues.asLong(value));
            case DOUBLE -> writer.writeFixed64(Double.doubleToLongBits(PlainValues.asDouble(value)));
            case STRING -> writeDelimited(writer, ByteString.encodeUtf8(PlainValues.asText(value)));
            case BYTES -> writeDelimited(writer, ByteString.of(PlainValues.asBytes(value)));
        }
    }

    static void writeDelimited(ProtoWriter writer, ByteString bytes) throws IOException {
        writer.writeVarint32(bytes.size());
        writer.writeBytes(bytes);
    }
}
