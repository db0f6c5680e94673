package dev.weir.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.service.Packaged;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jboss.logmanager.LogContext;

/** A Kafka broker in this process, on loopback. It has a plain port, one that wants a certificate, and one for SASL over TLS. */
public final class Broker {
    public static final String USER = "weir";
    /** That of SCRAM. */
    public static final String PASSWORD = "s3cret-token";
    /** That of PLAIN. It has what a login's configuration could get wrong. */
    public static final String ODD_PASSWORD = "a\"b\\c; d=e";

    /** Held, or their levels would be forgotten. */
    private static final List<Logger> SILENCED = Stream.of("kafka", "org.apache.kafka", "state.change.logger")
            .<Logger>map(LogContext.getLogContext()::getLogger)
            .toList();

    public static final Broker KAFKA = new Broker();

    public final String plain = "127.0.0.1:" + Packaged.freePort();
    public final String tls = "127.0.0.1:" + Packaged.freePort();
    public final String sasl = "127.0.0.1:" + Packaged.freePort();
    /** It is the broker's, and serves as a client's too. Both are PEM text on one line. */
    public final String certificate;

    public final String key;

    private final Map<String, Object> settings = new HashMap<>();
    private KafkaRaftServer server;
    private Admin admin;
    private KafkaProducer<String, String> producer;

    private Broker() {
        SILENCED.forEach(logger -> logger.setLevel(Level.OFF));
        Path folder = Scratch.folder();
        Scratch.shell(
                folder,
                "'" + Path.of(System.getProperty("java.home"), "bin", "keytool") + "' -J-XX:TieredStopAtLevel=1"
                        + " -genkeypair -alias a -keyalg EC -dname CN=weir -ext san=ip:127.0.0.1 -keystore key.p12 -storepass "
                        + PASSWORD);
        try {
            KeyStore store = KeyStore.getInstance(folder.resolve("key.p12").toFile(), PASSWORD.toCharArray());
            certificate = pem("CERTIFICATE", store.getCertificate("a").getEncoded());
            key = pem("PRIVATE KEY", store.getKey("a", PASSWORD.toCharArray()).getEncoded());
        } catch (IOException | GeneralSecurityException failure) {
            throw new IllegalStateException(failure);
        }
        configure(folder.resolve("data").toString());
        format(folder.resolve("data").toString());
        start();
        Scratch.atExit(this::stop);
    }

    private static String pem(String kind, byte[] content) {
        return "-----BEGIN %1$s----- %2$s -----END %1$s-----"
                .formatted(kind, Base64.getEncoder().encodeToString(content));
    }

    private void configure(String data) {
        String controller = "127.0.0.1:" + Packaged.freePort();
        """
        process.roles=broker,controller
        node.id=1
        controller.listener.names=CONTROLLER
        controller.quorum.voters=1@%1$s
        listeners=CONTROLLER://%1$s,PLAINTEXT://%2$s,SSL://%3$s,SASL_SSL://%4$s
        listener.security.protocol.map=CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_SSL:SASL_SSL
        listener.name.ssl.ssl.client.auth=required
        ssl.keystore.type=PEM
        ssl.truststore.type=PEM
        ssl.keystore.certificate.chain=%5$s
        ssl.truststore.certificates=%5$s
        ssl.keystore.key=%6$s
        sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-512
        listener.name.sasl_ssl.plain.sasl.jaas.config=%7$s.plain.PlainLoginModule required user_weir="a\\"b\\\\c; d=e";
        listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config=%7$s.scram.ScramLoginModule required;
        log.dirs=%8$s
        auto.create.topics.enable=false
        offsets.topic.num.partitions=1
        offsets.topic.replication.factor=1
        transaction.state.log.num.partitions=1
        transaction.state.log.replication.factor=1
        transaction.state.log.min.isr=1
        group.initial.rebalance.delay.ms=0
        group.min.session.timeout.ms=1000
        broker.heartbeat.interval.ms=250
        broker.session.timeout.ms=4000
        log.cleaner.dedupe.buffer.size=2097152
        """.formatted(controller, plain, tls, sasl, certificate, key, "org.apache.kafka.common.security", data)
                .lines()
                .map(line -> line.split("=", 2))
                .forEach(parts -> settings.put(parts[0], parts[1]));
    }

    private static void format(String data) {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(1)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setReleaseVersion(MetadataVersion.latestProduction())
                    .setScramArguments(List.of("SCRAM-SHA-512=[name=" + USER + ",password=" + PASSWORD + "]"))
                    .setControllerListenerName("CONTROLLER")
                    .addDirectory(data)
                    .setMetadataLogDirectory(data)
                    .run();
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }

    public void start() {
        server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
        server.startup();
        admin = Admin.create(Map.of("bootstrap.servers", plain));
        producer = producer(Map.of());
    }

    public void stop() {
        producer.close(Duration.ZERO);
        admin.close(Duration.ZERO);
        server.shutdown();
        server.awaitShutdown();
    }

    public KafkaProducer<String, String> producer(Map<String, Object> extra) {
        Map<String, Object> all = new HashMap<>(extra);
        all.put("bootstrap.servers", plain);
        return new KafkaProducer<>(all, new StringSerializer(), new StringSerializer());
    }

    public Admin admin() {
        return admin;
    }

    public static <T> T result(KafkaFuture<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }

    public void create(String topic, int partitions) {
        result(admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1)))
                .all());
        awaitLeaders(topic, partitions);
    }

    public void grow(String topic, int partitions) {
        result(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                .all());
        awaitLeaders(topic, partitions);
    }

    /** A first batch that comes too soon is refused, and a producer can lose its way over that. */
    private void awaitLeaders(String topic, int partitions) {
        try (KafkaConsumer<String, String> consumer = consumer()) {
            consumer.endOffsets(IntStream.range(0, partitions)
                    .mapToObj(n -> new TopicPartition(topic, n))
                    .toList());
        }
    }

    private KafkaConsumer<String, String> consumer() {
        return new KafkaConsumer<>(
                Map.of("bootstrap.servers", plain, "fetch.max.wait.ms", "20"),
                new StringDeserializer(),
                new StringDeserializer());
    }

    /** Returns when the broker has them all. */
    public void send(Stream<ProducerRecord<String, String>> records) {
        List<CompletableFuture<Void>> sent = new ArrayList<>();
        records.forEach(record -> {
            CompletableFuture<Void> one = new CompletableFuture<>();
            sent.add(one);
            var unused = producer.send(record, (place, failure) -> {
                if (failure == null) {
                    one.complete(null);
                } else {
                    one.completeExceptionally(failure);
                }
            });
        });
        sent.forEach(CompletableFuture::join);
    }

    public void send(String topic, String key, String... bodies) {
        send(Stream.of(bodies).map(body -> new ProducerRecord<>(topic, key, body)));
    }

    /** All that the topic holds now, each partition's in its order. */
    public List<ConsumerRecord<String, String>> read(String topic) {
        try (KafkaConsumer<String, String> consumer = consumer()) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(info -> new TopicPartition(topic, info.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            List<ConsumerRecord<String, String>> records = new ArrayList<>();
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
            return records;
        }
    }

    /** The sum of a group's offsets. */
    public long committed(String group) {
        return result(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()).values().stream()
                .mapToLong(offset -> offset.offset())
                .sum();
    }

    public static String header(ConsumerRecord<?, ?> record, String name) {
        return new String(record.headers().lastHeader(name).value(), UTF_8);
    }
}
