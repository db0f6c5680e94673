package dev.weir.connector.mqtt;

import dev.weir.connector.call.Causes;
import dev.weir.connector.socket.LineSource;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.source.Gatherer;
import dev.weir.connector.source.Source;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttClientOptions;
import io.vertx.mutiny.mqtt.MqttClient;
import java.util.List;
import java.util.Map;

/** Subscribes to a topic, and acknowledges each message once it is committed. */
public final class MqttSource implements Source {
    private static final OptionDeclaration TOPIC = OptionDeclaration.text(
                    "topic", "The topic to subscribe to. It may hold the wildcards `+` and `#`.")
            .required();
    public static final Component COMPONENT = new Component(
            Component.Role.SOURCE,
            "mqtt",
            List.of(),
            "Subscribes to an MQTT topic, and acknowledges each message once it is committed.",
            OptionDeclaration.all(
                    List.of(TOPIC),
                    Broker.OPTIONS,
                    List.of(SocketOptions.MESSAGE_SIZE),
                    OptionDeclaration.withoutEffect("only a publisher can have a message retained", "message.retain")));

    // The bookmarks of a session that the broker keeps.
    private static final String KEPT_ID = "client.id";
    private static final String KEPT_TOPIC = "topic";

    private final Broker broker;
    private final String topic;
    private final int quality;
    private final boolean isClean;
    private final int messageSize;

    public MqttSource(Setting setting, Map<String, String> environment) {
        Options options = setting.options();
        this.broker = new Broker(setting.plan(), options, environment, setting.warnings());
        this.topic = options.text(TOPIC);
        if (!Topics.isFilter(topic)) {
            throw SocketOptions.refusal(options, TOPIC, "write a topic such as plant/+/heat or plant/#");
        }
        // At 2, the broker forgets a message before the client hands it over, so a crash could lose it.
        this.quality = Math.min(options.count(Broker.QUALITY), 1);
        if (options.count(Broker.QUALITY) > quality) {
            setting.warnings()
                    .accept(options.get(Broker.QUALITY)
                            .span()
                            .warning(
                                    "a source subscribes with a quality.of.service of 1 at most",
                                    "only then does the broker keep a message until it is committed"));
        }
        this.isClean = options.flag(Broker.CLEAN);
        this.messageSize = SocketOptions.messageSize(options);
    }

    @Override
    public Uni<Void> listen(Vertx vertx, Receiver receiver) {
        Map<String, String> kept = isClean ? Map.of() : receiver.bookmarks();
        String id = broker.clientId().orElseGet(() -> kept.getOrDefault(KEPT_ID, Broker.randomClientId()));
        MqttClientOptions settings =
                new MqttClientOptions().setClientId(id).setCleanSession(isClean).setMaxMessageSize(messageSize);
        settings.setAutoAck(false);
        return LineSource.listen(
                vertx,
                broker.destination,
                receiver,
                (line, gatherer) -> keep(gatherer, kept, KEPT_ID, id)
                        .compose(unused -> broker.connect(line, settings, client -> read(client, gatherer)))
                        .compose(client -> subscribe(client, kept.getOrDefault(KEPT_TOPIC, topic)))
                        .compose(unused -> keep(gatherer, kept, KEPT_TOPIC, topic)));
    }

    private Future<Void> keep(Gatherer gatherer, Map<String, String> kept, String bookmark, String value) {
        return isClean || value.equals(kept.get(bookmark)) ? Future.succeededFuture() : gatherer.mark(bookmark, value);
    }

    /** It does so in a kept session too, which may have an earlier topic, or none if its first connection broke. */
    private Future<Void> subscribe(MqttClient client, String earlier) {
        Promise<Void> granted = Promise.promise();
        client.subscribeCompletionHandler(answer -> {
            if (answer.grantedQoSLevels().contains(MqttQoS.FAILURE.value())) {
                granted.tryFail(Causes.passing("the broker refused the subscription"));
            } else if (!answer.grantedQoSLevels().contains(quality)) {
                granted.tryFail(Causes.passing("the broker grants this topic only a quality.of.service of 0"));
            } else {
                granted.tryComplete();
            }
        });
        Uni<Integer> cleared = earlier.equals(topic) ? Uni.createFrom().nullItem() : client.unsubscribe(earlier);
        return UniHelper.toFuture(cleared.chain(() -> client.subscribe(topic, quality)))
                .compose(unused -> granted.future());
    }

    private static void read(MqttClient client, Gatherer gatherer) {
        Gatherer.Valve valve = new Gatherer.Valve() {
            @Override
            public void pause() {
                ifConnected(client, client::pause);
            }

            @Override
            public void resume() {
                ifConnected(client, client::resume);
            }
        };
        client.publishHandler(message -> {
            Map<String, String> properties = Map.of(
                    "topic", message.topicName(),
                    "qos", String.valueOf(message.qosLevel().value()),
                    "retained", String.valueOf(message.isRetain()));
            gatherer.add(new Received(message.payload().getBytes(), properties), valve)
                    .onSuccess(unused -> ifConnected(client, message::ack));
        });
    }

    private static void ifConnected(MqttClient client, Runnable action) {
        if (client.isConnected()) {
            action.run();
        }
    }
}
