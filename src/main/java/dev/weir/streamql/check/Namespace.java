package dev.weir.streamql.check;

import static java.util.stream.Collectors.joining;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.syntax.ExpressionSyntax.Reference;
import dev.weir.streamql.syntax.Name;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attributes that an expression can name. A name is sought among the parts, and then in the
 * fallback.
 *
 * @param width the number of slots in the row, after which a table's row can be laid
 */
record Namespace(List<Part> parts, @Nullable Namespace fallback, int width) {
    static final Namespace EMPTY = new Namespace(List.of(), null, 0);

    /**
     * The attributes of one stream, table or selection, in the slots from {@code offset} on.
     *
     * @param labels what may be written before the dot: an alias first, if there is one
     * @param owner what it is, for messages, such as "stream Orders"
     */
    record Part(List<String> labels, String owner, List<Attribute> attributes, int offset) {
        Expression read(int attribute) {
            return new Expression.Slot(
                    offset + attribute, attributes.get(attribute).type());
        }

        Expression isAbsent() {
            return new Expression.And(IntStream.range(0, attributes.size())
                    .<Expression>mapToObj(attribute -> new Expression.IsNull(read(attribute)))
                    .toList());
        }

        boolean has(Name name) {
            return Attribute.indexOf(attributes, name.text()) >= 0;
        }
    }

    static Namespace of(Part... parts) {
        int width = Stream.of(parts)
                .mapToInt(part -> part.offset() + part.attributes().size())
                .max()
                .orElse(0);
        return new Namespace(List.of(parts), null, width);
    }

    /** This namespace with a table's row after it. A bare name means the table's only if it is not the event's. */
    Namespace thenTable(TablePlan table) {
        Part rows = new Part(List.of(table.name()), "table " + table.name(), table.attributes(), width);
        return last(of(rows), width + table.attributes().size());
    }

    private Namespace last(Namespace end, int newWidth) {
        return new Namespace(parts, fallback == null ? end : fallback.last(end, newWidth), newWidth);
    }

    Expression resolve(Reference reference) {
        if (reference.position() != null) {
            throw reference.span().error("only an event of a pattern has positions", "remove the square brackets");
        }
        Name name = reference.name();
        Name source = reference.source();
        Part part = source == null
                ? owner(name).orElseThrow(() -> unknown(name))
                : labelled(source).orElseThrow(() -> unknownSource(source));
        return part.read(Attributes.position(part.owner(), part.attributes(), name));
    }

    /** Whether a whole side of a join is missing, if the reference names one and no attribute. */
    Optional<Expression> absenceOf(Reference reference) {
        return reference.source() == null && owner(reference.name()).isEmpty()
                ? labelled(reference.name()).map(Part::isAbsent)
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

    private Optional<Part> labelled(Name label) {
        return allParts()
                .filter(part -> part.labels().contains(label.text()))
                .min(Comparator.comparingInt(part -> part.labels().indexOf(label.text())));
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

    private InvalidWorkerException unknownSource(Name source) {
        List<String> known = allParts()
                .flatMap(part -> part.labels().stream().limit(1))
                .distinct()
                .toList();
        return source.span().error("nothing here is named '" + source + "'", Spelling.advice(source.text(), known));
    }
}
