package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import java.util.List;
import java.util.Optional;

/** Which attributes of a source tell the partition of its message. A worker can be split only by those. */
public final class MessageKeys {
    /** A source that takes this option is one whose messages come in partitions. */
    public static final OptionDeclaration PARTITIONED_BY = OptionDeclaration.text(
            "partitioned.by",
            "For `@App:instances`: an attribute whose equal values the producers always send to the same partition.");

    private static final List<String> PROPERTIES = List.of("trp:key", "trp:partition");

    private MessageKeys() {}

    public static boolean isPartitioned(Endpoint source) {
        return source.connector().options().contains(PARTITIONED_BY);
    }

    public static boolean isKey(Endpoint source, Attribute attribute) {
        Option mapping = source.mappings().get(attribute.name());
        return isPartitioned(source)
                && ((mapping != null && PROPERTIES.contains(mapping.value()))
                        || source.options()
                                .find(PARTITIONED_BY)
                                .map(Option::value)
                                .equals(Optional.of(attribute.name())));
    }
}
