package dev.weir.format.schema;

import com.squareup.wire.FieldEncoding;
import com.squareup.wire.ProtoReader;
import com.squareup.wire.ProtoWriter;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The type of a Protobuf field's values. */
sealed interface ProtoKind permits ProtoScalar, ProtoEnum, ProtoMessage {
    FieldEncoding encoding();

    /** What a field without presence holds when the message leaves it out. */
    @Nullable
    Object zero();

    /** Reads one value. A message is merged into what the field held earlier. */
    Object read(ProtoReader reader, @Nullable Object earlier, Walk walk) throws IOException;

    /** Writes the value, with its length if it needs one, but with no tag. */
    void write(ProtoWriter writer, @Nullable Object value, Walk walk) throws IOException;
}
