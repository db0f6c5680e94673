package dev.weir.streamql.check;

import static java.util.stream.Collectors.joining;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.syntax.ExpressionSyntax;
import dev.weir.streamql.syntax.ExpressionSyntax.Reference;
import dev.weir.streamql.syntax.Name;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attributes that an expression can name. A name is sought among the parts, and then in the fallback.
 *
 * @param width the number of slots in the row, after which a table's row can be laid
 */
record Namespace(List<Part> parts, @Nullable Namespace fallback, int width) {
    static final Namespace EMPTY = new Namespace(List.of(), null, 0);

    static Namespace of(Part... parts) {
        return new Namespace(
                List.of(parts), null, Stream.of(parts).mapToInt(Part::end).max().orElse(0));
    }

    Namespace withWidth(int newWidth) {
        return new Namespace(parts, fallback, newWidth);
    }

    /** This namespace with a table's row after it. A bare name means the table's only if it is not the event's. */
    Namespace thenTable(TablePlan table) {
        return then(of(new Part(
                List.of(table.name()), "table " + table.name(), table.attributes(), new Part.Slots(width, -1))));
    }

    Namespace then(Namespace last) {
        return new Namespace(parts, fallback == null ? last : fallback.then(last), Math.max(width, last.width));
    }

    Expression resolve(Reference reference) {
        Name name = reference.name();
        Name source = reference.source();
        if (source == null && reference.position() != null) {
            throw reference.span().error("this names an event, and no attribute of it", "add a dot and the attribute");
        }
        Part part = source == null ? owner(name).orElseThrow(() -> unknown(name)) : labelled(source, reference);
        return part.read(Attributes.position(part.owner(), part.attributes(), name), reference.position());
    }

    /** The whole event that a reference names, if it names one and no attribute. */
    Optional<Part> event(ExpressionSyntax syntax) {
        return syntax instanceof Reference reference
                        && reference.source() == null
                        && (reference.position() != null || allParts().noneMatch(part -> part.has(reference.name())))
                        && allParts()
                                .anyMatch(part ->
                                        part.labels().contains(reference.name().text()))
                ? Optional.of(labelled(reference.name(), reference))
                : Optional.empty();
    }

    Optional<Part> owner(Name name) {
        List<Part> owners = parts.stream().filter(part -> part.has(name)).toList();
        if (owners.size() > 1) {
            throw name.span()
                    .error(
                            "'" + name + "' could mean more than one attribute",
                            "write "
                                    + owners.stream()
                                            .map(part -> part.labels().get(0) + "." + name)
                                            .collect(joining(" or ")));
        }
        return owners.isEmpty() && fallback != null
                ? fallback.owner(name)
                : owners.stream().findFirst();
    }

    private Part labelled(Name label, Reference reference) {
        List<Part> named =
                allParts().filter(part -> part.labels().contains(label.text())).toList();
        if (named.isEmpty()) {
            List<String> known = allParts()
                    .flatMap(part -> part.labels().stream().limit(1))
                    .distinct()
                    .toList();
            throw label.span().error("nothing here is named '" + label + "'", Spelling.advice(label.text(), known));
        }
        return named.stream()
                .filter(part -> reference.position() == null || part.layout() instanceof Part.Captures)
                .min(Comparator.comparingInt(part -> part.labels().indexOf(label.text())))
                .orElseThrow(() -> reference
                        .span()
                        .error("only an event of a pattern has positions", "remove the square brackets"));
    }

    private Stream<Part> allParts() {
        return Stream.concat(parts.stream(), fallback == null ? Stream.empty() : fallback.allParts());
    }

    private InvalidWorkerException unknown(Name name) {
        List<String> owners = allParts().map(Part::owner).distinct().toList();
        List<String> known = allParts()
                .flatMap(part -> Attribute.names(part.attributes()).stream())
                .distinct()
                .toList();
        String message = switch (owners.size()) {
            case 0 -> "there is no attribute '" + name + "' here";
            case 1 -> owners.get(0) + " has no attribute '" + name + "'";
            default -> "neither " + String.join(" nor ", owners) + " has an attribute '" + name + "'";
        };
        return name.span().error(message, Spelling.advice(name.text(), known));
    }
}
