package dev.weir.format.schema;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Optional;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Avro's decimals, the one logical type whose underlying value would be of no use in a query. */
final class AvroDecimals {
    private static final int MOST_DIGITS = 1000;

    private AvroDecimals() {}

    static Optional<LogicalTypes.Decimal> of(Schema schema) {
        return schema.getLogicalType() instanceof LogicalTypes.Decimal decimal && decimal.getPrecision() <= MOST_DIGITS
                ? Optional.of(decimal)
                : Optional.empty();
    }

    static BigDecimal read(LogicalTypes.Decimal decimal, byte[] bytes) {
        if (bytes.length == 0 || bytes.length > MOST_DIGITS) {
            throw new EventException("a decimal cannot have " + bytes.length + " bytes");
        }
        return new BigDecimal(new BigInteger(bytes), decimal.getScale());
    }

    /** Rounds to the decimal's scale. */
    static byte[] write(LogicalTypes.Decimal decimal, Schema schema, @Nullable Object value) {
        if (!(value instanceof Number number) || !Double.isFinite(number.doubleValue())) {
            throw PlainValues.mismatch("a decimal number", value);
        }
        BigDecimal scaled = new BigDecimal(Values.text(number)).setScale(decimal.getScale(), RoundingMode.HALF_EVEN);
        if (scaled.precision() > decimal.getPrecision()) {
            throw new EventException(Values.describe(value) + " does not fit " + decimal.getPrecision() + " digits");
        }
        byte[] digits = scaled.unscaledValue().toByteArray();
        if (schema.getType() != Schema.Type.FIXED) {
            return digits;
        }
        byte[] padded = new byte[schema.getFixedSize()];
        Arrays.fill(padded, (byte) (scaled.signum() < 0 ? -1 : 0));
        System.arraycopy(digits, 0, padded, padded.length - digits.length, digits.length);
        return padded;
    }
}
