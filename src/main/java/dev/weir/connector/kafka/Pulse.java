package dev.weir.connector.kafka;

import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.Metric;

/**
 * Notices that a consumer has lost its brokers, which a poll never tells. It does not ask through the consumer, since
 * a question would wait behind a rebalance.
 */
final class Pulse {
    /** Heartbeats and empty fetches are answered more often than this, unless the group is rebalancing. */
    private static final Duration INTERVAL = Duration.ofSeconds(3);

    private static final int MOST_SILENT_INTERVALS = 20;

    private final Cluster cluster;
    private final Metric responses;
    private Object lastCount = 0.0;
    private Instant lastCheck = Instant.now();
    private int silentIntervals;

    Pulse(Cluster cluster, Consumer<?, ?> consumer) {
        this.cluster = cluster;
        this.responses = consumer.metrics().values().stream()
                .filter(metric -> metric.metricName().group().equals("consumer-metrics")
                        && metric.metricName().name().equals("response-total"))
                .findFirst()
                .orElseThrow();
    }

    /** It may block, and throws {@link BrokerException} if the brokers are gone. */
    void check() {
        if (lastCheck.plus(INTERVAL).isAfter(Instant.now())) {
            return;
        }
        Object count = responses.metricValue();
        silentIntervals = count.equals(lastCount) ? silentIntervals + 1 : 0;
        if (silentIntervals == MOST_SILENT_INTERVALS) {
            throw new BrokerException("the brokers have been silent for a minute");
        }
        if (silentIntervals > 0) {
            cluster.reach();
        }
        lastCount = count;
        lastCheck = Instant.now();
    }
}
