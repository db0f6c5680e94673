package dev.weir.engine.query;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.event.Values;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.Footprint;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Schedule;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Timer;
import dev.weir.streamql.plan.PartitionPlan;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.syntax.EventKinds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs some queries apart for each key. Each query keeps its own map from key to instance, so it keeps its
 * state when another changes; the partition keeps the keys, and purges them.
 */
final class Partition {
    /** The state of so many keys stays near the processor without help. */
    private static final int KEYS_IN_CACHE = 1_000;

    /** A query of the partition: how to build an instance that puts its rows somewhere. */
    private record Member(MapState<Instance> instances) {}

    /** A query under one key: its state, and its operator for each stream that it reads. */
    private record Instance(Scope scope, Map<String, Operator> readers) {
        void addTo(Footprint footprint) {
            footprint.addState(scope);
            for (Operator reader : readers.values()) {
                for (Operator step = reader; step instanceof Relay relay; step = relay.next()) {
                    footprint.add(step);
                }
            }
        }
    }

    private final class Key extends KeyCache.Entry {
        final LongState lastSeen;
        final Timer purge;

        /** For each of the partition's streams, what reads it under this key. Filled as they are needed. */
        final @Nullable Operator[] readers = new Operator[streams.size()];

        Key(@Nullable Object value, Scope scope) {
            super((String) requireNonNull(value));
            this.lastSeen = scope.number();
            this.purge = scope.timer(this::purgeIfIdle);
        }

        Operator reader(int stream) {
            Operator known = readers[stream];
            if (known == null) {
                // Every query starts with its key, since some have timers to set before their first event.
                List<Instance> instances = members.stream()
                        .map(member -> member.instances().obtain(value))
                        .toList();

                known = inTurn(instances.stream()
                        .map(instance -> instance.readers().get(streams.get(stream)))
                        .filter(Objects::nonNull)
                        .toList());
                readers[stream] = known;
            }
            return known;
        }

        @Override
        void addTo(Footprint parts) {
            parts.add(readers);
            for (Member member : members) {
                Instance instance = member.instances().find(value);
                if (instance != null) {
                    instance.addTo(parts);
                }
            }
        }

        void seen() {
            if (plan.purge() != null) {
                lastSeen.set(clock.now());
                if (!purge.isSet()) {
                    purge.set(purgeTime());
                }
            }
        }

        private long purgeTime() {
            PartitionPlan.Purge rule = plan.purge();
            return rule == null ? Clock.NEVER : Schedule.every(rule.interval()).after(0, lastSeen.get() + rule.idle());
        }

        private void purgeIfIdle() {
            if (purgeTime() > clock.now()) {
                purge.set(purgeTime());
                return;
            }
            members.forEach(member -> member.instances().remove(value));
            keys.remove(value);
            cache.remove(this);
        }
    }

    private final PartitionPlan plan;
    private final Clock clock;
    private final Expressions expressions;
    private final Network network;
    private final MapState<Key> keys;
    private final KeyCache cache = new KeyCache();
    private final List<Member> members = new ArrayList<>();

    /** Those that its queries read. A stream's number is its place here. */
    private final List<String> streams = new ArrayList<>();

    Partition(PartitionPlan plan, Scope scope, Expressions expressions, Network network) {
        this.plan = plan;
        this.clock = scope.clock();
        this.expressions = expressions;
        this.network = network;
        this.keys = scope.keyedMap(Key::new);
    }

    /** Adds a query. The partition reads each stream from where its first query that reads it stands. */
    void add(QueryPlan query, Scope scope, MapState.Builder<Map<String, Operator>> builder) {
        Member member = new Member(scope.keyedMap((key, own) -> new Instance(own, builder.build(key, own))));
        for (String stream : query.input().streams()) {
            PartitionPlan.Key key = plan.keys().get(stream);
            boolean isFirst = !stream.startsWith("#") && !streams.contains(stream);
            if (!streams.contains(stream)) {
                streams.add(stream);
            }
            int number = streams.indexOf(stream);
            if (key != null) {
                network.addEntrance(
                        query.name(),
                        stream,
                        new Router(
                                key,
                                new Blame(network, query.name()),
                                own -> requireNonNull(member.instances()
                                        .obtain(own.value)
                                        .readers()
                                        .get(stream))));
            }
            if (isFirst && key != null) {
                String name = "the partition of " + query.name();
                Router router = new Router(key, new Blame(network, name), own -> own.reader(number));
                network.connect(name, stream, router);
                network.channel(stream).addForeseer(router::foresee);
            } else if (isFirst) {
                network.channel(stream).addReader(broadcast(number));
            }
        }
        members.add(member);
    }

    /** Sends a batch along an inner stream of one key. */
    void sendInner(@Nullable Object key, String stream, List<Event> batch) {
        int number = streams.indexOf(stream);
        if (number >= 0) {
            keys.obtain(key).reader(number).accept(batch);
        }
    }

    /** Each reader gets a whole batch before the next gets any of it. */
    private static Operator inTurn(List<Operator> readers) {
        return readers.size() == 1
                ? readers.get(0)
                : new Recording(batch -> readers.forEach(reader -> batch.play(reader, EventKinds.ALL)));
    }

    private Operator broadcast(int stream) {
        return new Recording(batch -> {
            List<Key> all = new ArrayList<>();
            keys.forEach((value, key) -> all.add(key));
            all.forEach(key -> batch.play(key.reader(stream), EventKinds.ALL));
        });
    }

    /** Sends each event to its keys. Events in a row with the same key stay one batch. */
    private final class Router implements Operator {
        private final Function<Key, Operator> readers;
        private final @Nullable Evaluator value;
        private final List<PartitionPlan.Range> ranges;
        private final Evaluator[] conditions;
        private final Failures failures;
        private final Operator everyone;
        private final Recording run = new Recording(this::deliver);
        private final Lookahead lookahead = new Lookahead(cache::fetch);
        private @Nullable String runKey;

        Router(PartitionPlan.Key key, Blame blame, Function<Key, Operator> readers) {
            this.readers = readers;
            this.value = key.value() == null ? null : expressions.compile(key.value());
            this.ranges = key.ranges();
            this.conditions = expressions.compileAll(
                    ranges.stream().map(PartitionPlan.Range::condition).toList());
            this.failures = blame.of(key.stream());
            this.everyone = broadcast(streams.indexOf(key.stream().name()));
        }

        /** Only a key that is an attribute is worth reading twice. */
        void foresee(Event event) {
            if (value instanceof Evaluator.OfSlot slot && keys.size() > KEYS_IN_CACHE) {
                lookahead.expect(Values.text(slot.evaluate(event)));
            }
        }

        @Override
        public void current(Event event) {
            for (String key : keysOf(event, failures)) {
                runOf(key).current(event);
            }
        }

        @Override
        public void endWith(Event event) {

            List<String> own = keysOf(event, failures);
            if (own.size() == 1 && run.isEmpty()) {
                lookahead.arrive(own.get(0));
                enter(own.get(0)).endWith(event);
            } else {
                own.forEach(key -> runOf(key).current(event));
                flush();
            }
        }

        @Override
        public void expired(Event event) {
            for (String key : keysOf(event, Failures.REPEATED)) {
                runOf(key).expired(event);
            }
        }

        @Override
        public void reset() {
            run.flush();
            everyone.reset();
            everyone.flush();
        }

        @Override
        public void flush() {
            run.flush();
        }

        /** Keys are text, so that an int of one stream and a long of another can meet. */
        private List<String> keysOf(Event event, Failures blamed) {
            try {
                if (value == null) {
                    return IntStream.range(0, ranges.size())
                            .filter(i -> conditions[i].test(event))
                            .mapToObj(i -> ranges.get(i).label())
                            .toList();
                }
                Object key = value.evaluate(event);
                if (key == null) {
                    throw new EventException("the key of the partition is null");
                }
                return List.of(Values.text(key));
            } catch (RuntimeException failure) {
                blamed.report(event, failure);
                return List.of();
            }
        }

        private Recording runOf(String key) {
            if (!key.equals(runKey)) {
                run.flush();
                runKey = key;
            }
            return run;
        }

        private void deliver(Recording batch) {
            batch.play(enter(requireNonNull(runKey)), EventKinds.ALL);
        }

        private Operator enter(String text) {
            Key key = (Key) cache.find(text);
            if (key == null) {
                key = keys.obtain(text);
                cache.add(key, keys.size());
            }
            key.seen();
            return readers.apply(key);
        }
    }
}
