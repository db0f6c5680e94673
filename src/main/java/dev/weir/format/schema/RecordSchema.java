package dev.weir.format.schema;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The layout of a binary record. It is safe for many threads. */
public interface RecordSchema {
    String contentType();

    /** The record's own fields, in order. */
    List<String> fields();

    /** Whether a record cannot be written without this field. */
    boolean requires(String field);

    /** Reads from the start to the end of the bytes. Throws {@link EventException}. */
    Map<String, @Nullable Object> decode(byte[] bytes, int start);

    /** Throws {@link EventException} if the values do not fit. */
    byte[] encode(Map<?, ?> record);

    /** Encoded records in the form that the format's tools expect of a file. */
    byte[] file(List<byte[]> records);

    /** What Confluent's framing puts between the schema's id and the record. */
    default byte[] confluentIndexes() {
        return new byte[0];
    }
}
