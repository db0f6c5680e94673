package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.Output;
import dev.weir.streamql.plan.Output.SetColumn;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.QuerySyntax.Action;
import dev.weir.streamql.syntax.QuerySyntax.Verb;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Checks that a query's rows fit where they go, and defines an inferred stream where they go nowhere known. */
final class OutputChecker {
    private final Checking checking;
    private final Action action;
    private final List<Attribute> selected;
    private final List<Expression> columns;
    private final List<Name> names;

    OutputChecker(Checking checking, Action action, SelectionChecker.Checked selection) {
        this.checking = checking;
        this.action = action;
        this.selected = selection.selection().attributes();
        this.columns = selection.selection().columns();
        this.names = selection.names();
    }

    Output check() {
        Name target = action.target();
        if (action.verb() != Verb.INSERT || checking.symbols.findTable(target).isPresent()) {
            return toTable();
        }
        if (!checking.symbols.isKnown(checking.symbols.key(target))
                && !target.text().startsWith("!")) {
            infer(target);
        }
        if (checking.symbols.isStored(target)) {
            throw target.span()
                    .error("an aggregation is filled from the stream that it reads", "insert into that stream");
        }
        StreamPlan stream = checking.symbols.stream(target);
        return new Output.ToStream(stream.name(), row("stream " + stream.name(), stream.attributes()));
    }

    private void infer(Name target) {
        if (target.text().startsWith("#") && !checking.symbols.isInPartition()) {
            throw target.span().error("an inner stream belongs to a partition", "remove the '#'");
        }
        checking.symbols.add(StreamPlan.inferred(checking.symbols.key(target), selected));
    }

    Output.ToTable toTable() {
        TablePlan table = checking.symbols.table(action.target());
        String owner = "table " + table.name();
        if (action.verb() == Verb.INSERT) {
            return new Output.ToTable(table, Verb.INSERT, null, List.of(), row(owner, table.attributes()));
        }
        if (action.on() == null) {
            throw action.target()
                    .span()
                    .error(
                            "this does not say which rows to change",
                            "add ON " + table.name() + ".attribute == value, or ON true for all");
        }
        Namespace names = Namespace.of(Part.selection(selected, 0)).thenTable(table);
        ExpressionChecker expressions = new ExpressionChecker(checking, names);
        Lookup lookup = Lookups.plan(checking, table, selected.size(), expressions.condition(action.on()));
        return new Output.ToTable(
                table,
                action.verb(),
                lookup,
                action.verb() == Verb.DELETE ? List.of() : assignments(table, expressions),
                action.verb() == Verb.UPSERT ? row(owner, table.attributes()) : List.of());
    }

    private List<SetColumn> assignments(TablePlan table, ExpressionChecker expressions) {
        String owner = "table " + table.name();
        List<SetColumn> assignments = new ArrayList<>();
        for (QuerySyntax.Assignment assignment : action.assignments()) {
            Name source = assignment.attribute().source();
            if (assignment.attribute().position() != null
                    || (source != null && !source.text().equals(table.name()))) {
                throw assignment
                        .attribute()
                        .span()
                        .error("SET changes an attribute of " + owner, "write " + table.name() + ".attribute");
            }
            int column = Attributes.position(
                    owner, table.attributes(), assignment.attribute().name());
            Expression value = expressions.check(assignment.value());
            assignments.add(new SetColumn(
                    column,
                    Widening.assign(
                            owner,
                            table.attributes().get(column),
                            value,
                            assignment.value().span())));
        }
        return assignments.isEmpty() ? impliedAssignments(table) : List.copyOf(assignments);
    }

    /** With no SET, an upsert replaces the row, and an update sets the attributes that are selected by name. */
    private List<SetColumn> impliedAssignments(TablePlan table) {
        String owner = "table " + table.name();
        if (action.verb() == Verb.UPSERT) {
            List<Expression> row = row(owner, table.attributes());
            return IntStream.range(0, row.size())
                    .mapToObj(column -> new SetColumn(column, row.get(column)))
                    .toList();
        }
        List<SetColumn> assignments = new ArrayList<>();
        for (int i = 0; i < selected.size(); i++) {
            int column = Attribute.indexOf(table.attributes(), selected.get(i).name());
            if (column >= 0) {
                assignments.add(
                        new SetColumn(column, value(owner, table.attributes().get(column), i)));
            }
        }
        if (assignments.isEmpty()) {
            throw action.target()
                    .span()
                    .error("this selects no attribute of " + owner + ", so it would change nothing", "add SET");
        }
        return List.copyOf(assignments);
    }

    /** Columns go to attributes by name if every attribute has a namesake, and otherwise by position. */
    private List<Expression> row(String owner, List<Attribute> attributes) {
        boolean byName = Attribute.names(selected).containsAll(Attribute.names(attributes));
        if (selected.size() != attributes.size() && !(byName && action.verb() == Verb.UPSERT)) {
            throw action.target()
                    .span()
                    .error(
                            owner + " has " + attributes.size() + " attribute" + (attributes.size() == 1 ? "" : "s")
                                    + ", but this query selects " + selected.size(),
                            "select " + String.join(", ", Attribute.names(attributes)));
        }
        List<Expression> values = new ArrayList<>();
        for (int i = 0; i < attributes.size(); i++) {
            Attribute attribute = attributes.get(i);
            int column = byName ? Attribute.indexOf(selected, attribute.name()) : i;
            values.add(value(owner, attribute, column));
            Name name = names.get(column);
            if (!name.text().equals(attribute.name()) && !name.text().equals("_" + (i + 1))) {
                String message = "'" + name + "' goes into attribute '" + attribute.name() + "' of " + owner;
                if (Attribute.indexOf(attributes, name.text()) >= 0) {
                    throw name.span().error(message, "select " + String.join(", ", Attribute.names(attributes)));
                }
                checking.warn(name.span(), message, "write AS " + attribute.name());
            }
        }
        return List.copyOf(values);
    }

    private Expression value(String owner, Attribute attribute, int column) {
        Expression value = Widening.isNull(columns.get(column))
                ? columns.get(column)
                : new Expression.Slot(column, selected.get(column).type());
        return Widening.assign(owner, attribute, value, names.get(column).span());
    }
}
