package dev.weir.connector.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.Options;
import dev.weir.testing.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaOptionsTest {
    private static String source(String options) {
        return "CREATE SOURCE S WITH (type='kafka', bootstrap.servers='b:1', topic.list='t', group.id='g', " + options
                + ") (n int)";
    }

    private static String sink(String options) {
        return "CREATE SINK S WITH (type='kafka', bootstrap.servers='b:1', topic='t', " + options + ") (n int)";
    }

    private static Cluster cluster(String servers, Map<String, String> environment) {
        Options options = Run.compile(sink("key='k'").replace("b:1", servers))
                .plan()
                .streams()
                .get(0)
                .sinks()
                .get(0)
                .options();
        return new Cluster(options, environment, new GivenSettings(options, Security.OPTIONS, warning -> {}), Map.of());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "config.providers",
                "config.providers.file.class",
                "interceptor.classes",
                "metric.reporters",
                "partitioner.class",
                "key.serializer",
                "value.deserializer",
                "partition.assignment.strategy",
                "security.providers",
                "ssl.provider",
                "ssl.engine.factory.class",
                "ssl.truststore.location",
                "ssl.keystore.location",
                "sasl.login.callback.handler.class",
                "sasl.oauthbearer.token.endpoint.url",
                "sasl.kerberos.kinit.cmd"
            })
    void noSettingCanLoadAClassOrReadAFile(String setting) {
        String options = "optional.configuration='client.id:a," + setting + ":x'";
        for (String worker : List.of(source(options), sink(options))) {
            assertThat(Run.errors(worker).get(0).message()).startsWith("the setting '" + setting + "' is refused");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '§', textBlock = """
            optional.configuration='sasl.jaas.config:com.sun.security.auth.module.JndiLoginModule required;' | sasl.jaas.config may hold only
            optional.configuration='sasl.jaas.config:org.apache.kafka.common.security.plain.PlainLoginModule required username="a" password="b"; x.Y required;' | sasl.jaas.config may hold only
            optional.configuration='sasl.mechanism:GSSAPI' | sasl.mechanism must be one of PLAIN,
            optional.configuration='max.poll.records:0' | Kafka does not allow this value of max.poll.records
            optional.configuration='fetch.max.bytes:2000000000' | fetch.max.bytes may be at most 33554432
            optional.configuration='session.timeout.ms:500' | heartbeat.interval.ms must be
            optional.configuration='auto.offset.reset:none' | auto.offset.reset must be one of earliest, latest
            optional.configuration='nonsense' | optional.configuration must be written as
            sasl.mechanism='PLAIN', optional.configuration='sasl.mechanism:PLAIN' | the setting 'sasl.mechanism' is given twice
            sasl.username='a' | give both sasl.username and sasl.password
            security.protocol='SASL_SSL' | SASL needs
            security.protocol='SSL', sasl.username='a', sasl.password='b' | SASL needs
            ssl.truststore.certificates='/etc/ca.pem' | ssl.truststore.certificates must be PEM text
            ssl.keystore.key='-----BEGIN x' | a client's certificate needs both
            partition.no.list='a' | partition.no.list must be whole numbers
            topic.offsets.map='other=1' | topic.offsets.map must be written as
            partitioned.by='m' | the stream has no attribute 'm'
            """)
    void aBadOptionOfASourceIsRefused(String options, String message) {
        assertThat(Run.errors(source(options)).get(0).message()).startsWith(message);
    }

    @Test
    void aBadOptionOfASinkIsRefused() {
        assertThat(Stream.of(
                                sink("partition.no='-1'"),
                                sink("key='{{m}}'"),
                                sink("key='k'").replace("'t'", "'a b{{n}}'"),
                                sink("key='k'").replace("b:1", "b"),
                                sink("optional.configuration='delivery.timeout.ms:5'"))
                        .map(worker -> Run.errors(worker).get(0).message()))
                .containsExactly(
                        "partition.no must be a whole number, 0 or more",
                        "the stream has no attribute 'm'",
                        Cluster.TOPIC_RULE,
                        "bootstrap.servers must be written as host:port,host:port",
                        "delivery.timeout.ms must be at least request.timeout.ms and linger.ms together, which is 10001");
    }

    @Test
    void theManualsOptionsAreAcceptedAndThoseWithoutEffectAreNamed() {
        assertThat(Run.compile(source(
                                "threading.option='partition.wise', partition.no.list='0,1,2,', topic.offsets.map='t=100,',"
                                        + " optional.configuration='ssl.keystore.type:JKS,batch.size:200'"))
                        .warnings())
                .map(Diagnostic::message)
                .containsExactly(
                        "option 'threading.option' has no effect",
                        "the setting 'ssl.keystore.type' has no effect",
                        "the setting 'batch.size' has no effect");
        assertThat(Run.compile(
                                sink(
                                        "partition.no='{{n}}', optional.configuration='producer.type:async,batch.size:200,acks:0'"))
                        .warnings())
                .map(Diagnostic::message)
                .containsExactly("the setting 'producer.type' has no effect", "the setting 'acks' has no effect");
    }

    @Test
    void noPartOfAVariableIsQuoted() {
        SourceText text = new SourceText("test.sql", sink("optional.configuration='client.id:${id}'"));
        assertThat(Worker.compile(text, "test", Variables.from(Map.of("WEIR_VAR_id", "a,s3cret:b")))
                        .warnings())
                .map(Diagnostic::message)
                .containsExactly("a setting in a variable has no effect");
    }

    @Test
    void noClientIsSentToADeniedAddressOrToWhatIsNoBroker() throws IOException {
        try (ServerSocket web = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + web.getLocalPort();
            assertThatThrownBy(cluster(address, Map.of("WEIR_EGRESS_DENY", "loopback"))::reach)
                    .hasMessage("Weir may not connect to a broker: its address is in WEIR_EGRESS_DENY");

            CompletableFuture<Cluster.Contact> reached =
                    CompletableFuture.supplyAsync(cluster(address, Map.of())::reach);
            try (Socket client = web.accept()) {
                client.getOutputStream().write("HTTP/1.1 400 Bad Request\r\n\r\n".getBytes(UTF_8));
                assertThatThrownBy(reached::join).hasRootCauseMessage("what answers at the address is no Kafka broker");
            }
        }
    }
}
