package dev.weir.pipeline.definition;

import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.syntax.Name;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * The fields of one object of the definition.
 *
 * @param owner what messages call the object
 */
public record Fields(String owner, Written object, List<Written> all) {
    public Optional<Written> find(String name) {
        return all.stream().filter(field -> field.key().text().equals(name)).findFirst();
    }

    public Written get(String name) {
        return find(name).orElseThrow(() -> object.span().error(owner + " needs the field '" + name + "'"));
    }

    /** The field, or else the fallback: a string, a number or a bool. */
    public Written or(String name, Object fallback) {
        return find(name).orElseGet(() -> object.child(new Name(name, object.span()), fallback));
    }

    /** A field that holds an array or an object, which is empty if it is left out. */
    public Written orEmpty(String name) {
        return find(name).orElseGet(() -> object.child(new Name(name, object.span()), null));
    }

    public List<Written> except(Collection<String> names) {
        return all.stream().filter(field -> !names.contains(field.key().text())).toList();
    }

    public void warnOf(String name, String reason) {
        find(name)
                .ifPresent(field ->
                        field.reading().diagnostics().warn(field.key().span(), "'" + name + "' has no effect", reason));
    }

    void requireOnly(List<String> known) {
        for (Written field : except(known)) {
            throw field.key()
                    .span()
                    .error(
                            owner + " has no field '" + field.key() + "'",
                            Spelling.advice(field.key().text(), known));
        }
    }
}
