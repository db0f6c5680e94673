package dev.weir.connector.kafka;

import static java.util.Objects.requireNonNull;

import dev.weir.streamql.plan.Option;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The client settings that users may change, with Weir's defaults, and those that Weir's guarantees rest on. */
final class Tuning {
    private static final long MOST_BYTES = 32 << 20;

    private static final List<String> OF_BOTH = List.of(
            "client.id",
            "connections.max.idle.ms",
            "metadata.max.age.ms",
            "reconnect.backoff.ms",
            "reconnect.backoff.max.ms",
            "request.timeout.ms",
            "retry.backoff.ms",
            "receive.buffer.bytes",
            "send.buffer.bytes");

    private static final List<String> OF_CONSUMERS = List.of(
            "allow.auto.create.topics",
            "client.rack",
            "default.api.timeout.ms",
            "fetch.max.bytes",
            "fetch.max.wait.ms",
            "fetch.min.bytes",
            "heartbeat.interval.ms",
            "isolation.level",
            "max.partition.fetch.bytes",
            "max.poll.interval.ms",
            "max.poll.records",
            "session.timeout.ms");

    private static final List<String> OF_PRODUCERS = List.of(
            "batch.size",
            "buffer.memory",
            "compression.type",
            "delivery.timeout.ms",
            "enable.idempotence",
            "linger.ms",
            "max.block.ms",
            "max.request.size");

    private Tuning() {}

    static Map<String, String> ofConsumer(GivenSettings given, String client) {
        Map<String, String> settings = common(client);
        settings.putAll(Map.of(
                "default.api.timeout.ms", "10000",
                "fetch.max.bytes", String.valueOf(4 << 20),
                "heartbeat.interval.ms", "1000",
                "isolation.level", "read_committed",
                "max.poll.records", "5000",
                "metadata.max.age.ms", "30000",
                "session.timeout.ms", "10000"));
        take(given, OF_CONSUMERS, ConsumerConfig.configDef(), settings);
        if (number(settings, "heartbeat.interval.ms") < 1
                || number(settings, "heartbeat.interval.ms") >= number(settings, "session.timeout.ms")) {
            throw given.span().error("heartbeat.interval.ms must be more than 0, and less than session.timeout.ms");
        }
        // This assignor revokes all at each rebalance, and gives a member the same partitions of every topic.
        settings.putAll(Map.of(
                "partition.assignment.strategy", RangeAssignor.class.getName(),
                "auto.offset.reset", "none",
                "enable.auto.commit", "false",
                "key.deserializer", ByteArrayDeserializer.class.getName(),
                "value.deserializer", ByteArrayDeserializer.class.getName()));
        return settings;
    }

    /** The outbox tries again, so the client gives up soon, and the worker's status shows why. */
    static Map<String, String> ofProducer(GivenSettings given, String client) {
        Map<String, String> settings = common(client);
        settings.putAll(Map.of("linger.ms", "1", "max.block.ms", "5000", "request.timeout.ms", "10000"));
        take(given, OF_PRODUCERS, ProducerConfig.configDef(), settings);
        long least = number(settings, "request.timeout.ms") + number(settings, "linger.ms");
        settings.putIfAbsent("delivery.timeout.ms", String.valueOf(Math.min(least, Integer.MAX_VALUE)));
        if (number(settings, "delivery.timeout.ms") < least) {
            throw given.span()
                    .error("delivery.timeout.ms must be at least request.timeout.ms and linger.ms together, which is "
                            + least);
        }
        if ("false".equalsIgnoreCase(settings.get("enable.idempotence"))) {
            settings.put("max.in.flight.requests.per.connection", "1");
        }
        settings.putAll(Map.of(
                "acks", "all",
                "key.serializer", ByteArraySerializer.class.getName(),
                "value.serializer", ByteArraySerializer.class.getName()));
        return settings;
    }

    private static Map<String, String> common(String client) {
        return new HashMap<>(Map.of("client.id", client, "metric.reporters", "", "enable.metrics.push", "false"));
    }

    private static void take(GivenSettings given, List<String> own, ConfigDef known, Map<String, String> settings) {
        Stream.concat(OF_BOTH.stream(), own.stream())
                .forEach(name -> given.take(name).ifPresent(option -> {
                    check(requireNonNull(known.configKeys().get(name)), option);
                    settings.put(name, option.value());
                }));
    }

    /** Kafka's own message would quote the value. */
    private static void check(ConfigDef.ConfigKey key, Option option) {
        Object value;
        try {
            value = ConfigDef.parseType(key.name, option.value(), key.type);
            if (key.validator != null) {
                key.validator.ensureValid(key.name, value);
            }
        } catch (ConfigException unfit) {
            throw option.span()
                    .error(
                            "Kafka does not allow this value of " + key.name,
                            "it takes " + key.type.name().toLowerCase(Locale.ROOT)
                                    + (key.validator == null ? "" : " " + key.validator));
        }
        if (value instanceof Number number
                && key.name.matches(".*\\.(bytes|size|memory)")
                && number.longValue() > MOST_BYTES) {
            throw option.span().error(key.name + " may be at most " + MOST_BYTES);
        }
        if (value instanceof Number number && (number.longValue() > Integer.MAX_VALUE)) {
            throw option.span().error(key.name + " may be at most " + Integer.MAX_VALUE);
        }
    }

    private static long number(Map<String, String> settings, String name) {
        return Long.parseLong(requireNonNull(settings.get(name)));
    }
}
