package dev.weir.connector.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.connector.sink.Bundler;
import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.format.Formats;
import dev.weir.service.Receiver;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.testing.Run;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the options make of events. No request leaves. */
class S3OptionsTest {
    private static String definition(String options) {
        return "CREATE SINK S WITH (type='s3', aws.access.key='id', aws.secret.key='secret', " + options
                + ") (v string)";
    }

    private static Sink.Setting setting(String options) {
        WorkerPlan plan = Run.compile(definition(options)).plan();
        StreamPlan stream = plan.streams().get(0);
        Endpoint sink = stream.sinks().get(0);
        return new Sink.Setting(
                "test", plan, stream, sink.options(), Formats.writer(sink, stream.attributes()), warning -> {});
    }

    private static Sink.Delivery delivery(int key, String value) {
        return new Sink.Delivery(
                new Object[] {value},
                new UUID(0, key),
                Run.START + 5,
                answers -> Uni.createFrom().voidItem());
    }

    private static ObjectTemplate.Content object(String options, Sink.Delivery... deliveries) {
        ObjectTemplate objects = new ObjectTemplate(setting("bucket.name='bin', " + options), 2);
        return objects.object(
                objects.place(deliveries[0]),
                Stream.of(deliveries).map(objects::part).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /a/{{v}}/ | ../../b | a/..%2F..%2Fb/
            {{v}} | b/é?x=%41 | b%2Fé?x=%2541/
            day={{v}} | `` | day=/
            `` | b | ``
            """)
    void aValueStaysWithinItsSegment(String path, String value, String folder) {
        assertThat(object("object.path='" + path + "', node.id='n1'", delivery(1, value))
                        .name())
                .matches(Pattern.quote(folder) + "20260101T000000005Z-[0-9a-f-]{36}-n1\\.json");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            object.path='a/{{v}}' | .. | a segment of object.path cannot be empty, '.' or '..'
            object.path='{{v}}/a' | `` | a segment of object.path cannot be empty, '.' or '..'
            object.path='a', content.type='{{v}}' | a/b¶X: y | content.type is not a media type for this event
            """)
    void aValueThatCannotBeTextThereFailsItsEvent(String options, String value, String cause) {
        assertThatThrownBy(() -> object(options, delivery(1, value.replace('¶', '\n'))))
                .isInstanceOf(EventException.class)
                .hasMessage(cause);
    }

    @Test
    void onlyTheSameEventsGetTheSameName() {
        String name =
                object("object.path='a'", delivery(1, "x"), delivery(2, "y")).name();
        assertThat(object("object.path='a'", delivery(1, "x"), delivery(2, "y")).name())
                .isEqualTo(name);
        assertThat(object("object.path='a'", delivery(1, "x")).name()).isNotEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            bucket.name='logs' | https://logs.s3.us-east-1.amazonaws.com/
            bucket.name='a.logs', aws.region='eu-west-1' | https://s3.eu-west-1.amazonaws.com/a.logs
            bucket.name='logs', endpoint.url='http://localhost:9000/' | http://localhost:9000/logs
            """)
    void aBucketHasItsUrl(String options, String url) {
        assertThat(new Bucket(setting("object.path='a', " + options).options())
                        .create()
                        .url())
                .hasToString(url);
    }

    @Test
    void aBucketIsMadeInItsRegionWithItsAccessList() {
        Bucket.Change creation = new Bucket(
                        setting("object.path='a', bucket.name='logs', aws.region='eu-west-1', bucket.acl='private'")
                                .options())
                .create();
        assertThat(creation.headers()).isEqualTo(Map.of("x-amz-acl", "private"));
        assertThat(creation.body()).asString(UTF_8).contains("<LocationConstraint>eu-west-1</LocationConstraint>");
    }

    @Test
    void theRulesOnAddressesHold() throws IOException {
        Vertx vertx = Vertx.vertx();
        try (Receiver store = new Receiver()) {
            Sink.Setting setting = setting("object.path='a', bucket.name='logs', endpoint.url='" + store.url() + "'");
            Bundler bundler = (Bundler) new S3Sink(setting, Map.of("WEIR_EGRESS_DENY", "loopback")).open(vertx);
            CompletableFuture<?> outcome = bundler.publish(delivery(1, "x")).subscribeAsCompletionStage();
            bundler.flush();

            assertThatThrownBy(outcome::join).hasMessageEndingWith("its address is in WEIR_EGRESS_DENY");
            assertThat(store.requests).isEmpty();
        } finally {
            vertx.close().toCompletionStage().toCompletableFuture().join();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            bucket.name='a/b', object.path='a' | cannot be a bucket's name
            bucket.name='logs', object.path='a', aws.region='x.evil.example/' | is not a region
            bucket.name='logs', object.path='a', endpoint.url='localhost:9000' | is not the URL of a store
            bucket.name='logs', object.path='a/../b' | cannot be empty, '.' or '..'
            bucket.name='logs', object.path='a', content.type='json' | is not a media type
            bucket.name='logs', object.path='a', aws.session.token='a b' | must be ASCII, with no space
            """)
    void unsoundOptionsAreExplained(String options, String said) {
        assertThat(Run.errors(definition(options))).singleElement().asString().contains(said);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            credential.provider='a.ProfileCredentialsProvider' | option 'credential.provider' has no effect
            flush.interval='1 sec' | option 'flush.interval' has no effect
            flush.size='1000' | an object holds at most 200 events
            """)
    void idleOptionsAreReported(String option, String warning) {
        assertThat(Run.compile(definition("bucket.name='logs', object.path='a', " + option))
                        .warnings())
                .map(Diagnostic::message)
                .containsExactly(warning);
    }
}
