package dev.weir.blackbox;

import static dev.weir.blackbox.Artifact.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.connector.socket.Patchboard;
import dev.weir.service.Packaged;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Promise;
import io.vertx.mqtt.MqttEndpoint;
import io.vertx.mqtt.MqttServer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SocketsIT {
    @RegisterExtension
    final Patchboard board = new Patchboard();

    /** A broker that hands each message to its one subscriber. */
    private int broker() {
        Promise<MqttEndpoint> subscriber = Promise.promise();
        return Patchboard.result(MqttServer.create(board.vertx)
                        .endpointHandler(client -> client.accept(false)
                                .publishAutoAck(true)
                                .subscribeHandler(request -> subscriber.tryComplete(client.subscribeAcknowledge(
                                        request.messageId(), List.of(MqttQoS.AT_LEAST_ONCE))))
                                .publishHandler(message -> subscriber
                                        .future()
                                        .onSuccess(to -> to.publish(
                                                message.topicName(),
                                                message.payload(),
                                                message.qosLevel(),
                                                false,
                                                false))))
                        .listen(0, "127.0.0.1"))
                .actualPort();
    }

    @Test
    void anEventPassesThroughEverySinkAndItsSource() {
        int tcp = Packaged.freePort();
        int http = Packaged.freePort();
        String mqtt = "type='mqtt', topic='t', url='tcp://127.0.0.1:" + broker() + "'";
        String trusting =
                ", truststore.path='" + Patchboard.Keys.STORE + "', truststore.password='" + Patchboard.SECRET + "'";
        List<List<String>> hops = List.of(
                List.of(
                        "type='tcp', sync='true', url='tls://localhost:" + tcp + "/in'" + trusting,
                        "type='tcp', context='in', port='" + tcp + "'" + trusting.replace("truststore", "keystore")),
                List.of(
                        "type='websocket', url='ws://127.0.0.1:" + http + "/in'",
                        "type='websocket-server', path='in', port='" + http + "'"),
                List.of(
                        "type='websocket-server', wait.for.subscriber='true', path='out', port='" + http + "'",
                        "type='websocket', url='ws://127.0.0.1:" + http + "/out'"),
                List.of(
                        "type='sse-server', wait.for.subscriber='true', server.path='events', server.port='" + http
                                + "'",
                        "type='sse', receiver.url='http://127.0.0.1:" + http + "/events'"),
                List.of(mqtt, mqtt));
        StringBuilder worker = new StringBuilder("CREATE SOURCE In0 WITH (type='http') (s string);");
        for (int n = 0; n < hops.size(); n++) {
            worker.append("CREATE SINK Out%d WITH (%s) (s string) AS FROM In%1$d;"
                    .formatted(n, hops.get(n).get(0)));
            worker.append("CREATE SOURCE In%d WITH (%s) (s string);"
                    .formatted(n + 1, hops.get(n).get(1)));
        }
        WEIR.deploy("sockets", worker + "CREATE TABLE Travelled (s string) AS FROM In" + hops.size());
        Artifact.accept("/sockets/In0", "{\"s\":\"é\"}");
        await().untilAsserted(() ->
                assertThat(WEIR.query("sockets", "FROM Travelled")).isEqualTo("[[\"é\"]]"));
        WEIR.activate("sockets", false);
    }
}
