package dev.weir.engine;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.library.Library;
import dev.weir.engine.library.Surroundings;
import dev.weir.engine.query.Channel;
import dev.weir.engine.query.Network;
import dev.weir.engine.query.Queries;
import dev.weir.engine.state.WorkerState;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Playback;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One running worker. Its caller tells it the time and sends events, and now and then settles it and takes
 * a checkpoint. It is for one thread at a time, and after it throws it must be discarded.
 */
public final class Engine {
    /** A pattern such as "every not A for 1 sec" would never run out. */
    private static final int MOST_CLOSING_MOVES = 10_000;

    private final WorkerState state;
    private final Map<String, TableAccess> tables = new LinkedHashMap<>();
    private final Map<String, Inlet> inlets = new HashMap<>();
    private final WorkerPlan plan;
    private final Network network;
    private final Runnable drain;
    private final Time time;

    /** Throws {@link InvalidWorkerException} if a function, a window, a script or a trigger refuses its constants. */
    public Engine(WorkerPlan plan, Library library, Host host) {
        this.plan = plan;
        this.state = new WorkerState(host.activation().isPresent() && plan.playback() == null);
        this.network = new Network(plan, host.failures());
        this.drain = network::drain;
        this.time = plan.playback() == null
                ? new Time.Direct(state, drain)
                : new Time.PlayedBack(plan.playback(), state, drain);
        plan.tables()
                .forEach(table -> tables.put(
                        table.name(), new TableAccess(table, host.tables().apply(table))));
        host.listeners().forEach((stream, listener) -> network.channel(stream).addListener(listener));
        Expressions expressions = new Expressions(
                library.with(plan.scripts()),
                new Surroundings(state, table -> requireNonNull(tables.get(table.name())), host.log()));
        // A script that nothing calls is checked too, and an error in one is shown where it is defined.
        plan.scripts()
                .forEach(script -> expressions.compile(
                        new Expression.Call(script.signature(), List.of(), Type.OBJECT, script.span())));
        Queries.connect(plan, state, expressions, network);
        plan.triggers()
                .forEach(trigger -> Triggers.connect(
                        trigger,
                        state.scope(trigger.stateKey()),
                        network.channel(trigger.name()),
                        host.activation().orElse(0)));
    }

    /** Take a checkpoint only after {@link #settle}. */
    public WorkerState state() {
        return state;
    }

    /** Tells it the time, which fires the timers due by then. It must be told before its first event. */
    public void advanceTo(long now) {
        time.pass(now);
    }

    /** When it next needs to be told the time, or {@link Clock#NEVER}. */
    public long nextDue() {
        return time.nextDue();
    }

    /** The way into a stream. The values sent must be of the stream's types. */
    public Inlet inlet(String stream) {
        return inlets.computeIfAbsent(
                stream, name -> new Inlet(plan.stream(name).orElseThrow()));
    }

    /** The way back into one query for an event that failed there. Its time is then the present. */
    public Optional<Network.Entrance> entrance(String query, String origin) {
        return network.entrance(query, origin)
                .map(entrance -> new Network.Entrance(entrance.attributes(), event -> {
                    long now = state.clock().now();
                    entrance.target().accept(event.at(now));
                    network.drain();
                    state.advanceTo(now, drain);
                }));
    }

    /** Makes the table writes that are still waiting, and delivers the faults that they cause. */
    public void settle() {
        tables.values().forEach(TableAccess::settle);
        if (network.hasWaiting()) {
            network.drain();
            settle();
        }
    }

    /** Moves the clock on until the windows that are open have closed, whatever the time outside. */
    public void runOut() {
        for (int moves = 0; moves < MOST_CLOSING_MOVES && state.clock().awaitsAnything(); moves++) {
            state.advanceTo(state.clock().nextDue(), drain);
        }
    }

    public final class Inlet {
        private final Channel channel;
        private final int timestampSlot;
        private final Failures failures;

        private Inlet(StreamPlan stream) {
            Playback playback = plan.playback();
            this.channel = network.channel(stream.name());
            this.timestampSlot =
                    playback == null ? -1 : stream.attributes().indexOf(new Attribute(playback.attribute(), Type.LONG));
            this.failures = network.failures("playback", stream.name(), stream.attributes(), stream.onError());
        }

        /** A hint that these values will soon be sent, so that tables can fetch for many events at once. */
        public void foresee(@Nullable Object[] values) {
            channel.foresee(values);
        }

        public void send(@Nullable Object[] values) {
            long at;
            try {
                at = time.arrive(values, timestampSlot);
            } catch (IllegalArgumentException noTime) {
                failures.report(new Event(0, values), noTime);
                network.drain();
                return;
            }
            channel.send(new Event(at, values));
            network.drain();
            state.advanceTo(at, drain);
        }
    }
}
