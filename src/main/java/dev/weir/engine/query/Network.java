package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A worker's streams, and the way of an event that fails or loops. Such an event waits until the one at
 * hand is done, so that no operator is entered while it is already running.
 */
public final class Network {
    /** How many batches may come round again for one event or timer, before that counts as an endless loop. */
    private static final int MOST_ROUNDS = 10_000;

    private record Round(Consumer<List<Event>> target, List<Event> batch, Failures failures) {}

    /** Where one query takes the events of one stream, or the rows for its table. */
    public record Entrance(List<Attribute> attributes, Consumer<Event> target) {}

    private final Map<String, Channel> channels = new HashMap<>();
    private final Map<List<String>, Entrance> entrances = new HashMap<>();
    private final WorkerPlan worker;
    private final Consumer<Failure> deadLetters;
    private final Deque<Round> rounds = new ArrayDeque<>();

    public Network(WorkerPlan worker, Consumer<Failure> deadLetters) {
        this.worker = worker;
        this.deadLetters = deadLetters;
    }

    public Channel channel(String stream) {
        return channels.computeIfAbsent(stream, unused -> new Channel());
    }

    /** Makes the query a reader of the stream. */
    void connect(String query, String stream, Operator reader) {
        channel(stream).addReader(reader);
        addEntrance(query, stream, reader);
    }

    void addEntrance(String query, String stream, Operator reader) {
        worker.stream(stream)
                .filter(origin -> origin.window() == null)
                .ifPresent(origin -> addEntrance(
                        query, stream, new Entrance(origin.attributes(), event -> reader.accept(List.of(event)))));
    }

    void addEntrance(String query, String origin, Entrance entrance) {
        entrances.put(List.of(query, origin), entrance);
    }

    /** Where an event that failed in this query can be tried again, and reach no other query. */
    public Optional<Entrance> entrance(String query, String origin) {
        return Optional.ofNullable(entrances.get(List.of(query, origin)));
    }

    public boolean hasWaiting() {
        return !rounds.isEmpty();
    }

    /** Delivers what waits, and whatever that causes. */
    public void drain() {
        for (int count = 0; !rounds.isEmpty(); count++) {
            Round round = rounds.remove();
            if (count < MOST_ROUNDS) {
                round.target().accept(round.batch());
            } else {
                round.batch()
                        .forEach(event -> round.failures()
                                .record(event, "the queries looped more than " + MOST_ROUNDS + " times on one event"));
            }
        }
    }

    Consumer<List<Event>> loopInto(String query, StreamPlan stream, Consumer<List<Event>> target) {
        Failures failures = deadLetters(query, stream.name(), stream.attributes());
        return batch -> rounds.add(new Round(target, List.copyOf(batch), failures));
    }

    /** Failures of rows whose first slots hold these attributes of the origin. */
    public Failures failures(String query, String origin, List<Attribute> attributes, ErrorAction action) {
        Failures kept = deadLetters(query, origin, attributes);
        String faults = StreamPlan.faultsOf(origin);
        if (action != ErrorAction.STREAM || !worker.isRead(faults)) {
            return kept;
        }
        return (event, cause) -> rounds.add(
                new Round(channel(faults)::send, List.of(event.with(attributes.size(), new Object[] {cause})), kept));
    }

    private Failures deadLetters(String query, String origin, List<Attribute> attributes) {
        return (event, cause) ->
                deadLetters.accept(new Failure(query, origin, attributes, event.resized(attributes.size()), cause));
    }
}
