package dev.weir.engine.expression;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.table.StoredRow;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.Probe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A compiled {@link Lookup}. */
public final class Finder {
    /** A row of the table, and the event with that row laid after it. */
    public record Match(StoredRow row, Event joined) {}

    private final Lookup lookup;
    private final TableAccess table;
    private final Evaluator condition;
    private final List<Evaluator[]> arguments;

    Finder(Lookup lookup, TableAccess table, Expressions expressions) {
        this.lookup = lookup;
        this.table = table;
        this.condition = expressions.compile(lookup.condition());
        this.arguments = lookup.searches().stream()
                .map(search -> expressions.compileAll(search.arguments()))
                .toList();
    }

    /** The matching rows, in the table's order. */
    public List<Match> find(Event event) {
        List<Match> matches = new ArrayList<>(2);
        for (StoredRow row : candidates(event)) {
            Event joined = event.with(lookup.offset(), row.values());
            if (condition.test(joined)) {
                matches.add(new Match(row, joined));
            }
        }
        return matches;
    }

    private Collection<StoredRow> candidates(Event event) {
        Collection<StoredRow> candidates =
                arguments.size() == 1 ? new ArrayList<>() : new TreeSet<>(StoredRow.IN_ORDER);
        for (int i = 0; i < arguments.size(); i++) {
            List<Object> values = arguments(i, event);
            if (values == null) {
                return table.find(Probe.SCAN, List.of());
            }
            if (!values.contains(null)) {
                candidates.addAll(table.find(lookup.searches().get(i).probe(), values));
            }
        }
        return candidates;
    }

    /** Whether its searches can be told from the first slots of an event, before the event's turn. */
    public boolean isForeseeable(int slots) {
        return lookup.searches().stream()
                .flatMap(search -> search.arguments().stream())
                .noneMatch(argument -> argument.isVolatile() || argument.readsFrom(slots));
    }

    /** Tells the table of the searches that {@link #find} would make. */
    public void expect(Event event) {
        for (int i = 0; i < arguments.size(); i++) {
            List<Object> values = arguments(i, event);
            if (values != null && !values.contains(null)) {
                table.expect(lookup.searches().get(i).probe(), values);
            }
        }
    }

    /** Null if one fails. That need not fail the event: the condition may guard it with an earlier test. */
    private @Nullable List<Object> arguments(int search, Event event) {
        try {
            return Arrays.asList(Evaluator.evaluateAll(arguments.get(search), event));
        } catch (EventException unguarded) {
            return null;
        }
    }
}
