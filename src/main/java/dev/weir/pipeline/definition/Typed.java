package dev.weir.pipeline.definition;

import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.syntax.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * An input, output, processor or condition. Its settings are in the field that is named after its type, so it may
 * leave out either that field or {@code type}.
 */
public record Typed(Name type, Written settings, Fields fields) {
    private static final String TYPE = "type";

    /**
     * Finds the type, and refuses fields that do not belong to it.
     *
     * @param kind such as "processor"
     * @param common the fields that every type of this kind may have
     */
    public static Typed of(Written written, String kind, String... common) {
        Fields fields = new Fields("this " + kind, written, written.members());
        List<String> known = new ArrayList<>(List.of(common));
        known.add(TYPE);
        Name type = fields.find(TYPE)
                .map(given -> new Name(given.literal(), given.span()))
                .or(() -> fields.except(known).stream().map(Written::key).findFirst())
                .orElseThrow(() -> written.span().error("this " + kind + " has no type", "add \"type\": \"…\""));
        known.add(type.text());
        new Fields("the " + type + " " + kind, written, fields.all()).requireOnly(known);
        return new Typed(type, fields.find(type.text()).orElseGet(() -> written.child(type, null)), fields);
    }

    /** Reads a value with the reader of its type. */
    public static <T> T read(Written written, String kind, Map<String, Function<Written, T>> readers) {
        Typed typed = of(written, kind);
        Name type = typed.type();
        return Optional.ofNullable(readers.get(type.text()))
                .orElseThrow(() -> type.span()
                        .error(
                                "Weir has no " + kind + " of type '" + type + "'",
                                Spelling.nearest(type.text(), new TreeSet<>(readers.keySet()))
                                        .map(nearest -> "did you mean '" + nearest + "'?")
                                        .orElse("use one of: " + String.join(", ", new TreeSet<>(readers.keySet())))))
                .apply(typed.settings());
    }
}
