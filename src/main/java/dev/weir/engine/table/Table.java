package dev.weir.engine.table;

import dev.weir.streamql.plan.Probe;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one table, in the order of insertion. Every call sees the writes made before it. A method
 * throws {@link EventException} if this one call is at fault and has changed nothing, and
 * {@link EngineAbortedException} for any other trouble.
 */
public interface Table {
    /** Every row within the probe's bounds, and perhaps others. No argument is null. */
    List<StoredRow> find(Probe probe, List<Object> arguments);

    /** A hint that this search may come, so that a remote table can fetch many at once. */
    default void expect(Probe probe, List<Object> arguments) {}

    void insert(@Nullable Object[] values);

    /** Gives each row its new values, all or none. */
    void update(Map<StoredRow, @Nullable Object[]> changes);

    void delete(List<StoredRow> rows);

    /** Deletes exactly the rows within the probe's bounds, however many. Its only ordering is "less than" on a long. */
    void deleteWithin(Probe probe, List<Object> arguments);
}
