package dev.weir.connector.mqtt;

import dev.weir.connector.http.Combinations;
import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.LineSink;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Venue;
import dev.weir.engine.event.EventException;
import dev.weir.format.MessageWriter;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.mqtt.MqttClientOptions;
import io.vertx.mutiny.core.buffer.Buffer;
import io.vertx.mutiny.mqtt.MqttClient;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Publishes each event, and counts it as delivered once the broker has acknowledged it. */
public final class MqttSink extends LineSink<MqttSink.Outgoing> {
    private static final OptionDeclaration TOPIC = OptionDeclaration.text(
                    "topic", "The topic to publish to. It may hold `{{attribute}}` placeholders.")
            .required();
    private static final OptionDeclaration RETAIN = OptionDeclaration.flag(
            "message.retain", false, "Whether the broker keeps a topic's last message for later subscribers.");
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "mqtt",
            List.of(),
            "Publishes each event to an MQTT topic.",
            OptionDeclaration.all(List.of(TOPIC, RETAIN), Broker.OPTIONS, OPTIONS));

    record Outgoing(String topic, Buffer body) {}

    private final Broker broker;
    private final MessageWriter writer;
    private final Template topic;
    private final MqttQoS quality;
    private final boolean isRetained;

    public MqttSink(Setting setting, Map<String, String> environment) {
        super(setting);
        Options options = setting.options();
        this.broker = new Broker(setting.plan(), options, environment, setting.warnings());
        this.writer = setting.writer();
        this.topic = new Template(options.get(TOPIC), setting.stream().attributes(), Topics::escapeAfter);
        if (!Topics.isName(topic.render(
                Collections.nCopies(setting.stream().attributes().size(), "1").toArray()))) {
            throw SocketOptions.refusal(options, TOPIC, "write a topic such as plant/{{id}}/heat, with no + or #");
        }
        this.quality = MqttQoS.valueOf(options.count(Broker.QUALITY));
        this.isRetained = options.flag(RETAIN);
        // In a kept session, the broker could take a new message for the repeat of one that had its number.
        Combinations.warnIf(
                !options.flag(Broker.CLEAN),
                options,
                Broker.CLEAN,
                "the outbox keeps a sink's messages, so its session is always clean",
                setting.warnings());
    }

    @Override
    protected Venue venue() {
        return broker.destination;
    }

    @Override
    protected Outgoing render(Delivery delivery) {
        String name = topic.render(delivery.values());
        if (!Topics.isName(name)) {
            throw new EventException(
                    "the topic of this event is empty or too long, or holds +, # or a control character");
        }
        return new Outgoing(name, Buffer.buffer(writer.bytes(delivery.values())));
    }

    @Override
    protected Future<Sender<Outgoing>> connect(Line line) {
        MqttClientOptions settings =
                new MqttClientOptions().setClientId(broker.clientId().orElseGet(Broker::randomClientId));
        return broker.connect(line, settings, client -> {})
                .map(client -> message -> line.await(() -> publish(client, message)));
    }

    /** One message is under way at a time, so the next acknowledgement is its own. */
    private Future<Void> publish(MqttClient client, Outgoing message) {
        Promise<Void> acknowledged = Promise.promise();
        client.publishCompletionHandler(number -> acknowledged.tryComplete());
        return UniHelper.toFuture(client.publish(message.topic(), message.body(), quality, false, isRetained))
                .compose(written -> quality == MqttQoS.AT_MOST_ONCE ? Future.succeededFuture() : acknowledged.future());
    }
}
