package dev.weir.connector.kafka;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.source.Source;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What a source reads, and from where on. */
final class Subscription {
    private static final OptionDeclaration TOPICS = OptionDeclaration.text(
                    "topic.list", "The topics, with commas between them.")
            .required();
    private static final OptionDeclaration GROUP = OptionDeclaration.text(
                    "group.id", "The consumer group. With a new one, the source starts afresh.")
            .required();
    private static final OptionDeclaration PARTITIONS = OptionDeclaration.text(
            "partition.no.list", "The partitions to read of each topic, whatever the group says. The default is all.");
    private static final OptionDeclaration SKIPPED = OptionDeclaration.text(
            "topic.offsets.map", "`topic=100,other=50` leaves out the messages up to and including these offsets.");
    private static final OptionDeclaration COMMITS = OptionDeclaration.flag(
            "enable.offsets.commit",
            true,
            "Whether to commit offsets to the group too, for the tools that show its lag.");

    static final List<OptionDeclaration> OPTIONS = List.of(TOPICS, GROUP, PARTITIONS, SKIPPED, COMMITS);

    private static final Pattern SKIP = Pattern.compile("([\\w.-]++)\\s*+=\\s*+(\\d{1,18})");

    /** The offsets that a partition has: from the first, up to but not including the end. */
    record Extent(long first, long end) {}

    private final Option written;
    private final List<String> topics;
    private final String group;
    private final List<Integer> partitions;
    private final Map<String, Long> skipped = new HashMap<>();
    private final boolean commits;
    private final boolean startsAtEnd;
    private final String label;

    Subscription(Source.Setting setting, GivenSettings given) {
        Options options = setting.options();
        this.written = options.get(TOPICS);
        this.topics = Cluster.items(written);
        if (!topics.stream().allMatch(Cluster::isTopic)) {
            throw written.span().error(Cluster.TOPIC_RULE);
        }
        this.group = options.text(GROUP).strip();
        if (!group.matches("\\P{Cc}{1,255}")) {
            throw options.get(GROUP).span().error("group.id is 1 to 255 characters, with no control character");
        }
        this.partitions = options.find(PARTITIONS)
                .map(list -> partitions(list, setting.plan()))
                .orElse(List.of());
        options.find(SKIPPED).ifPresent(list -> Cluster.items(list).forEach(item -> skip(item, list)));
        this.commits = options.flag(COMMITS);
        this.startsAtEnd = given.takeChoice("auto.offset.reset", List.of("earliest", "latest"))
                .equals(Optional.of("latest"));
        this.label = setting.worker() + ": source " + setting.stream().name();
    }

    private static List<Integer> partitions(Option list, WorkerPlan plan) {
        if (plan.isSplit()) {
            throw list.span().error("with @App:instances the group spreads the partitions", "remove partition.no.list");
        }
        List<String> items = Cluster.items(list);
        if (!items.stream().allMatch(item -> item.matches("\\d{1,9}"))) {
            throw list.span().error("partition.no.list must be whole numbers, with commas between them");
        }
        return items.stream().map(Integer::valueOf).distinct().toList();
    }

    private void skip(String item, Option list) {
        Matcher parts = SKIP.matcher(item);
        if (!parts.matches()
                || !topics.contains(parts.group(1))
                || skipped.put(parts.group(1), Long.valueOf(parts.group(2))) != null) {
            throw list.span()
                    .error(
                            "topic.offsets.map must be written as topic=offset,topic=offset, for the topics of topic.list");
        }
    }

    List<String> topics() {
        return topics;
    }

    String group() {
        return group;
    }

    /** Empty if the group chooses them. */
    List<Integer> partitions() {
        return partitions;
    }

    boolean commits() {
        return commits;
    }

    /** Names the source in the log, and marks the offsets that it has committed to its group. */
    String label() {
        return label;
    }

    /** A topic for a message, unless a variable has given its name. */
    String quote(String topic) {
        return written.written().contains(topic) ? "topic " + topic : "a topic";
    }

    /** Stored. */
    String bookmark(TopicPartition partition) {
        return group + "/" + partition.topic() + "/" + partition.partition();
    }

    /** The least offset that is not left out. */
    long least(String topic) {
        return skipped.getOrDefault(topic, -1L) + 1;
    }

    /**
     * Where to read on. The bookmark decides, and the group's offset counts only if somebody else has moved it further.
     * So neither a lost commit to the group nor a restored database can make a message count twice or not at all.
     */
    long start(
            TopicPartition partition, @Nullable String bookmark, @Nullable OffsetAndMetadata ofGroup, Extent extent) {
        long start;
        if (bookmark != null) {
            boolean othersMoved =
                    commits && ofGroup != null && !label.equals(ofGroup.metadata()) && ofGroup.offset() <= extent.end();
            start = Math.max(
                    Long.parseLong(bookmark),
                    othersMoved ? requireNonNull(ofGroup).offset() : 0);
        } else if (ofGroup != null) {
            start = ofGroup.offset();
        } else {
            start = startsAtEnd && !skipped.containsKey(partition.topic()) ? extent.end() : extent.first();
        }
        return Math.max(start, Math.min(least(partition.topic()), extent.end()));
    }
}
