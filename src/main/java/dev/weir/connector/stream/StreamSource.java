package dev.weir.connector.stream;

import dev.weir.format.Formats;
import dev.weir.format.MessageReader;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One stream that one of a worker's sources reads.
 *
 * @param name the source's, as in dead letters
 * @param origin the full name of the stream, or the name of the collection whose changes it holds
 * @param skipsDeletes whether the deletions of documents are left out
 */
public record StreamSource(
        String name,
        StreamPlan stream,
        String origin,
        MessageReader reader,
        boolean fromEarliest,
        boolean skipsDeletes) {
    private static final OptionDeclaration LIST = OptionDeclaration.text(
            "stream.list", "The streams to read, between commas. The default is the name of the definition.");
    private static final OptionDeclaration PLURAL_LIST =
            OptionDeclaration.text("streams.list", "The same as `stream.list`.");
    private static final OptionDeclaration TOPIC = OptionDeclaration.text("topic", "The same as `stream.list`.");
    private static final OptionDeclaration START = OptionDeclaration.choice(
            "subscription.initial.position",
            "Whether a new subscription starts with the next message, or with the oldest that is stored.",
            "Latest",
            "Earliest");
    private static final OptionDeclaration COLLECTION = OptionDeclaration.text(
                    "collection", "The collection. It is made if need be.")
            .required();
    private static final OptionDeclaration SKIP_DELETES = OptionDeclaration.flag(
            "skip.event.with.delete", true, "Whether to leave deletions out. If not, they come with `_delete` true.");

    public static final Component STREAM = new Component(
            Component.Role.SOURCE,
            "stream",
            StreamNames.ALIASES,
            "Takes each message of Weir streams once.",
            OptionDeclaration.all(
                    List.of(LIST, PLURAL_LIST, TOPIC, StreamNames.REPLICATION, START),
                    OptionDeclaration.withoutEffect(
                            "a worker has a durable subscription of its own, and reads it in order",
                            "subscription.type",
                            "subscription.mode",
                            "num.consumers",
                            "num.listener.threads",
                            "num.io.threads",
                            "receiver.queue.size"),
                    StreamNames.BROKER_OPTIONS));
    public static final Component DATABASE = new Component(
            Component.Role.SOURCE,
            "database",
            List.of("c8db"),
            "Takes each change of a collection once, whoever made it.",
            OptionDeclaration.all(List.of(COLLECTION, SKIP_DELETES), DatabaseSink.COLLECTION_OPTIONS));

    /** All that the worker reads. Throws {@link InvalidWorkerException}. */
    public static List<StreamSource> allOf(WorkerPlan plan) {
        List<StreamSource> all = new ArrayList<>();
        for (StreamPlan stream : plan.streams()) {
            if (isPlainInput(plan, stream)) {
                all.add(new StreamSource(
                        stream.name(),
                        stream,
                        StreamNames.full(stream.name(), false),
                        Formats.plainReader(stream.attributes()),
                        false,
                        false));
            }
            for (int i = 0; i < stream.sources().size(); i++) {
                all.addAll(of(stream.endpointName(i), stream, stream.sources().get(i)));
            }
        }
        return all;
    }

    /**
     * A stream that is merely defined takes what is published under its name. The plan gives it no source, since in all
     * else it is the worker's own. In a split worker, a message would belong to no partition.
     */
    private static boolean isPlainInput(WorkerPlan plan, StreamPlan stream) {
        return !plan.isSplit()
                && stream.isDefined()
                && stream.sources().isEmpty()
                && stream.sinks().isEmpty()
                && plan.isRead(stream.name())
                && StreamNames.isValid(stream.name());
    }

    private static List<StreamSource> of(String name, StreamPlan stream, Endpoint endpoint) {
        Options options = endpoint.options();
        if (!options.isComplete() || !List.of(STREAM, DATABASE).contains(endpoint.connector())) {
            return List.of();
        }
        MessageReader reader = Formats.reader(endpoint, stream.attributes());
        if (endpoint.connector().equals(DATABASE)) {
            return List.of(new StreamSource(
                    name,
                    stream,
                    StreamNames.collection(endpoint, COLLECTION),
                    reader,
                    false,
                    options.flag(SKIP_DELETES)));
        }
        Optional<Option> list = StreamNames.given(options, LIST, PLURAL_LIST, TOPIC);
        Option written = list.orElse(StreamNames.own(stream, options));
        return (list.isPresent()
                        ? Stream.of(written.value().split(",", -1)).map(String::strip)
                        : Stream.of(stream.name()))
                .map(origin -> StreamNames.full(StreamNames.checked(origin, written), StreamNames.isGlobal(options)))
                .distinct()
                .map(origin -> new StreamSource(
                        name, stream, origin, reader, options.text(START).equals("Earliest"), false))
                .toList();
    }

    public boolean watchesCollection() {
        return !StreamNames.isFull(origin);
    }
}
