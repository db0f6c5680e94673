package dev.weir.connector.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.connector.socket.Patchboard;
import dev.weir.connector.socket.Patchboard.Spout;
import dev.weir.connector.socket.Patchboard.Tap;
import dev.weir.engine.event.EventException;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttEndpoint;
import io.vertx.mqtt.MqttServer;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each packet, against Vert.x's server. {@code MosquittoIT} has a whole broker. */
class MqttTest {
    @RegisterExtension
    final Patchboard board = new Patchboard();

    private final int port = Patchboard.freePort();
    private final List<String> seen = new CopyOnWriteArrayList<>();

    private void serve(Handler<MqttEndpoint> handler) {
        Patchboard.result(
                MqttServer.create(board.vertx).endpointHandler(handler).listen(port, "127.0.0.1"));
    }

    private static void grant(MqttEndpoint client, MqttQoS quality, Consumer<String> then) {
        client.subscribeHandler(request -> {
            client.subscribeAcknowledge(request.messageId(), List.of(quality));
            then.accept(request.topicSubscriptions().get(0).topicName());
        });
    }

    private String options(String more) {
        return "type='mqtt', url='tcp://127.0.0.1:" + port + "', " + more;
    }

    @Test
    void aMessageIsAcknowledgedAfterItsCommitEvenIfTheSourceIsStopping() {
        CompletableFuture<MqttEndpoint> subscriber = new CompletableFuture<>();
        serve(client -> grant(
                client.accept(false)
                        .publishAcknowledgeHandler(number -> seen.add("acknowledged"))
                        .closeHandler(unused -> seen.add("closed")),
                MqttQoS.AT_LEAST_ONCE,
                topic -> subscriber.complete(client)));
        Tap source = board.source(MqttSource::new, options("topic='plant/+'")).awaitConnected();
        CompletableFuture<Void> database = source.stall();
        Patchboard.result(subscriber).publish("plant/7", Buffer.buffer("a"), MqttQoS.AT_LEAST_ONCE, false, false);
        source.awaitBodies("a");
        source.stop();
        Patchboard.stays(() -> assertThat(seen).isEmpty());
        database.complete(null);
        Patchboard.soon().untilAsserted(() -> assertThat(seen).containsExactly("acknowledged", "closed"));
        assertThat(source.messages.get(0).properties())
                .isEqualTo(Map.of("topic", "plant/7", "qos", "1", "retained", "false"));
    }

    @Test
    void aBurstArrivesWholeWhereverTheReadsEndAndWhileACommitWaits() throws IOException {
        String accepted = "\040\002\000\000";
        String publish = "\060\004\000\001ta";
        try (ServerSocket server = Patchboard.server()) {
            Tap source = board.source(
                    MqttSource::new, "type='mqtt', topic='t', url='tcp://127.0.0.1:" + server.getLocalPort() + "'");
            CompletableFuture<Void> database = source.stall();
            try (Patchboard.Peer broker = Patchboard.Peer.of(server.accept())) {
                assertThat(broker.socket().getInputStream().read())
                        .as("CONNECT")
                        .isEqualTo(0x10);
                broker.say(accepted + publish + publish.substring(0, 3));
                source.awaitBodies("a");
                broker.say(publish.substring(3) + publish.repeat(8000));
                Patchboard.stays(() -> assertThat(source.commits).hasValue(1));
                database.complete(null);
                Patchboard.soon()
                        .untilAsserted(() -> assertThat(source.messages.size()).isEqualTo(8002));
            }
        }
    }

    @Test
    void aSourceNamesWhyItIsNotConnected() {
        serve(client -> {
            if (client.auth() != null) {
                client.reject(MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD);
            } else if (client.keepAliveTimeSeconds() == 7) {
                grant(client.accept(false), MqttQoS.FAILURE, topic -> {});
            } else {
                grant(
                        client.accept(false),
                        MqttQoS.AT_LEAST_ONCE,
                        topic -> client.publish(
                                topic, Buffer.buffer(new byte[101]), MqttQoS.AT_MOST_ONCE, false, false));
            }
        });
        assertThat(Stream.of("username='u', password='${secret}'", "keep.alive='7'", "max.message.size='100'"))
                .map(more -> board.source(MqttSource::new, options("topic='t', " + more))
                        .awaitEnd())
                .containsExactly(
                        "the broker refused the connection: bad user name or password",
                        "the broker refused the subscription",
                        "a message is larger than max.message.size, 100 bytes");
    }

    @Test
    void aDeliveryEndsWithTheBrokersAcknowledgementOrTheConnection() {
        CompletableFuture<Runnable> acknowledge = new CompletableFuture<>();
        serve(client -> client.accept(false).publishHandler(message -> {
            seen.add(message.topicName() + " " + message.payload() + " " + message.isRetain());
            if (!acknowledge.complete(() -> client.publishAcknowledge(message.messageId()))) {
                client.close();
            }
        }));
        Spout sink = board.sink(MqttSink::new, options("topic='plant/{{w}}', message.retain='true'"));
        CompletableFuture<?> delivery = sink.start("a", "7");
        Runnable answer = Patchboard.result(acknowledge);
        Patchboard.stays(() -> assertThat(delivery).isNotDone());
        answer.run();
        Patchboard.result(delivery);
        assertThat(sink.failure("b", "8")).hasMessage("the connection to the broker was lost");
        assertThat(seen).containsExactly("plant/7 a true", "plant/8 b true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a/b", "#", "a+", "$SYS", "a\u0001", "\uffff"})
    void aValueCannotChangeTheShapeOfATopic(String value) {
        assertThat(board.sink(MqttSink::new, options("topic='{{w}}/heat'")).failure("a", value))
                .isInstanceOf(EventException.class);
    }
}
