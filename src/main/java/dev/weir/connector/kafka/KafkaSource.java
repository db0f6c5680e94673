package dev.weir.connector.kafka;

import dev.weir.connector.http.Combinations;
import dev.weir.connector.source.GroupSource;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.MessageKeys;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;

/** Reads topics, as a member of a consumer group. Its offsets are bookmarks, so each message takes effect once. */
public final class KafkaSource implements GroupSource {
    public static final Component COMPONENT = new Component(
            Component.Role.SOURCE,
            "kafka",
            List.of(),
            "Reads Kafka topics. Mappings can read `trp:key`, `trp:topic`, `trp:partition`, `trp:offset`, `trp:timestamp` and headers.",
            OptionDeclaration.all(
                    Subscription.OPTIONS,
                    List.of(MessageKeys.PARTITIONED_BY),
                    Cluster.OPTIONS,
                    OptionDeclaration.withoutEffect(
                            "use @App:instances to run partitions side by side", "threading.option"),
                    OptionDeclaration.withoutEffect(
                            "offsets commit with their events, so none is taken twice", "seq.enabled")));

    private final Subscription subscription;
    private final Cluster cluster;

    /** @param environment the service's settings, such as {@code WEIR_EGRESS_DENY} */
    public KafkaSource(Setting setting, Map<String, String> environment) {
        GivenSettings given = new GivenSettings(setting.options(), Security.OPTIONS, setting.warnings());
        this.subscription = new Subscription(setting, given);
        this.cluster = new Cluster(
                setting.options(), environment, given, Tuning.ofConsumer(given, "weir-" + setting.worker()));
        checkKey(setting);
    }

    private static void checkKey(Setting setting) {
        List<String> names = Attribute.names(setting.stream().attributes());
        setting.options()
                .find(MessageKeys.PARTITIONED_BY)
                .filter(key -> !names.contains(key.value()))
                .ifPresent(key -> {
                    throw key.span()
                            .error("the stream has no attribute '" + key + "'", Spelling.advice(key.written(), names));
                });
        Combinations.warnIf(
                !setting.plan().isSplit(),
                setting.options(),
                MessageKeys.PARTITIONED_BY,
                "the worker has no @App:instances above 1",
                setting.warnings());
    }

    @Override
    public Uni<Void> listen(Vertx vertx, Receiver receiver) {
        return join(vertx, new SoleMember(receiver));
    }

    @Override
    public Uni<Void> join(Vertx vertx, Member member) {
        return Uni.createFrom().completionStage(() -> Consumption.start(vertx, cluster, subscription, member));
    }
}
