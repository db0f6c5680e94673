package dev.weir.engine;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.library.Library;
import dev.weir.engine.query.Channel;
import dev.weir.engine.query.Network;
import dev.weir.engine.query.Queries;
import dev.weir.engine.state.WorkerState;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One running worker. Its caller moves the clock and sends events, and now and then settles it and takes
 * a checkpoint. It is for one thread at a time, and after it throws it must be discarded.
 */
public final class Engine {
    private final WorkerState state = new WorkerState();
    private final Map<String, TableAccess> tables = new LinkedHashMap<>();
    private final Network network;
    private final Runnable drain;

    /** Throws {@link InvalidWorkerException} if a function or a window refuses its constants. */
    public Engine(WorkerPlan plan, Library library, Host host) {
        network = new Network(plan, host.failures());
        drain = network::drain;
        plan.tables()
                .forEach(table -> tables.put(
                        table.name(), new TableAccess(table, host.tables().apply(table))));
        host.listeners().forEach((stream, listener) -> network.channel(stream).addListener(listener));
        Expressions expressions =
                new Expressions(library, state.clock(), table -> requireNonNull(tables.get(table.name())));
        Queries queries = new Queries(plan, expressions, network);
        plan.queries().forEach(query -> queries.connect(query, state.scope(query.stateKey())));
    }

    /** Take a checkpoint only after {@link #settle}. */
    public WorkerState state() {
        return state;
    }

    /** Fires the timers due by then. An earlier time than the present one leaves the clock where it is. */
    public void advanceTo(long time) {
        state.clock().advanceTo(time, drain);
    }

    /** The way into a stream. The values sent must be of the stream's types. */
    public Inlet inlet(String stream) {
        return new Inlet(network.channel(stream));
    }

    /** Makes the table writes that are still waiting. */
    public void settle() {
        tables.values().forEach(TableAccess::settle);
    }

    public final class Inlet {
        private final Channel channel;

        private Inlet(Channel channel) {
            this.channel = channel;
        }

        /** A hint that these values will soon be sent, so that tables can fetch for many events at once. */
        public void foresee(@Nullable Object[] values) {
            channel.foresee(new Event(0, values));
        }

        /** Sends an event at the present time. */
        public void send(@Nullable Object[] values) {
            long now = state.clock().now();
            channel.send(new Event(now, values));
            network.drain();
            advanceTo(now);
        }
    }
}
