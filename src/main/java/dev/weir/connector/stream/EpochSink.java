package dev.weir.connector.stream;

import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A sink that is written in the transaction of the epoch, and so needs no outbox. */
public sealed interface EpochSink permits StreamSink, DatabaseSink {
    /** The stream's name, numbered from its second sink on. */
    String name();

    StreamPlan stream();

    Endpoint endpoint();

    /** The full name of the stream that it fills, or the name of the collection, unless that depends on the event. */
    Optional<String> fixedTarget();

    /** All that the worker has. Throws {@link InvalidWorkerException}. */
    static List<EpochSink> allOf(WorkerPlan plan) {
        List<EpochSink> all = new ArrayList<>();
        for (StreamPlan stream : plan.streams()) {
            for (int i = 0; i < stream.sinks().size(); i++) {
                Endpoint endpoint = stream.sinks().get(i);
                if (endpoint.options().isComplete() && endpoint.connector().equals(StreamSink.COMPONENT)) {
                    all.add(StreamSink.of(stream.endpointName(i), stream, endpoint));
                } else if (endpoint.options().isComplete()
                        && endpoint.connector().equals(DatabaseSink.COMPONENT)) {
                    all.add(DatabaseSink.of(stream.endpointName(i), stream, endpoint));
                }
            }
        }
        return all;
    }

    /** Those of one kind. */
    static <T extends EpochSink> List<T> allOf(WorkerPlan plan, Class<T> kind) {
        return allOf(plan).stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
