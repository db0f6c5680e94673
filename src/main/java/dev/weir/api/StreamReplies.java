package dev.weir.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.weir.connector.stream.StreamNames;
import dev.weir.engine.event.Json;
import dev.weir.runtime.StreamDesk;
import dev.weir.store.catalog.WorkerCatalog;
import dev.weir.store.stream.Streams;
import dev.weir.store.stream.Subscriptions;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The bodies of the replies about streams. Macrometa's fields come first, and Weir's additions after them. */
@RegisterForReflection
final class StreamReplies {
    /** There is one, whatever a key or a path calls it. */
    private static final String TENANT = "weir";

    /** Macrometa's number for a persistent stream. */
    private static final int PERSISTENT = 4;

    private StreamReplies() {}

    /** Macrometa's reports are JSON within a string. The details are the same as plain JSON. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Done(
            int code,
            boolean error,
            Object result,
            @Nullable Object details) {
        static Done with(Object result) {
            return new Done(200, false, result, null);
        }

        static Done reporting(Object details) {
            return new Done(200, false, Json.text(details), details);
        }
    }

    record Listed(
            @JsonProperty("_key") String key,
            @JsonProperty("_id") String id,
            @JsonProperty("_rev") String revision,
            String db,
            boolean local,
            String tenant,
            String topic,
            int type) {
        static Listed of(Streams.Stored stream) {
            String name = stream.name();
            return new Listed(
                    name,
                    "_streams/" + name,
                    Long.toString(stream.id()),
                    WorkerCatalog.FABRIC,
                    !StreamNames.isGlobal(name),
                    TENANT,
                    name,
                    PERSISTENT);
        }
    }

    record Listing(int code, boolean error, List<Listed> result) {}

    static Map<String, Object> backlog(StreamDesk.Report report) {
        return new TreeMap<>(Map.of(
                "topicName", report.stream().name(),
                "storageSize", report.stream().storedBytes(),
                "totalMessages", report.stream().messages(),
                "messageBacklog",
                        report.subscriptions().stream()
                                .mapToLong(Subscriptions.Status::backlog)
                                .sum()));
    }

    static Map<String, Object> statistics(StreamDesk.Report report) {
        Map<String, Object> subscriptions = new TreeMap<>();
        report.subscriptions().forEach(one -> subscriptions.put(one.name().name(), statistics(one)));
        return new TreeMap<>(Map.of(
                "msgInCounter", report.stream().messages(),
                "bytesInCounter", report.stream().bytes(),
                "storageSize", report.stream().storedBytes(),
                "backlogSize",
                        report.subscriptions().stream()
                                .mapToLong(Subscriptions.Status::bytes)
                                .max()
                                .orElse(0),
                "subscriptions", subscriptions));
    }

    private static Map<String, Object> statistics(Subscriptions.Status subscription) {
        return new TreeMap<>(Map.of(
                "msgBacklog", subscription.backlog(),
                "backlogSize", subscription.bytes(),
                "unackedMessages", subscription.unacknowledged(),
                "totalMsgExpired", subscription.expired(),
                "type",
                        subscription
                                .type()
                                .map(type -> type.name().charAt(0)
                                        + type.name().substring(1).toLowerCase(Locale.ROOT))
                                .orElse("None"),
                "consumers",
                        subscription.consumers().stream()
                                .map(name -> Map.of("consumerName", name))
                                .toList()));
    }
}
