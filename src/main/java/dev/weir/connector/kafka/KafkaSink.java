package dev.weir.connector.kafka;

import dev.weir.connector.sink.Sink;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes each event to a topic. The messages of a partition arrive in order, though many are under way at once. */
public final class KafkaSink implements Sink {

    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "kafka",
            List.of(),
            "Writes each event to a Kafka topic.",
            OptionDeclaration.all(
                    RecordTemplate.OPTIONS,
                    List.of(ATTEMPTS),
                    Cluster.OPTIONS,
                    OptionDeclaration.withoutEffect("each message has an Idempotency-Key header", "sequence.id")));

    private final RecordTemplate records;
    private final Cluster cluster;
    private final int attempts;

    /** @param environment the service's settings, such as {@code WEIR_EGRESS_DENY} */
    public KafkaSink(Setting setting, Map<String, String> environment) {
        this.records = new RecordTemplate(setting);
        GivenSettings given = new GivenSettings(setting.options(), Security.OPTIONS, setting.warnings());
        this.cluster = new Cluster(
                setting.options(), environment, given, Tuning.ofProducer(given, "weir-" + setting.worker()));
        this.attempts = setting.options().count(ATTEMPTS);
    }

    @Override
    public int parallelism() {
        return MOST_PARALLELISM;
    }

    @Override
    public int mostAttempts() {
        return attempts;
    }

    @Override
    public Publisher open(Vertx vertx) {
        return new Publisher() {
            private @Nullable Production production;

            @Override
            public synchronized Uni<List<Answer>> publish(Delivery delivery) {
                if (production == null || production.isSpent()) {
                    production = new Production(cluster, records.hasFixedTopic());
                }
                return Uni.createFrom()
                        .completionStage(production.send(records.render(delivery)))
                        .replaceWith(List.of());
            }

            @Override
            public synchronized void close() {
                if (production != null) {
                    production.close();
                }
            }
        };
    }
}
