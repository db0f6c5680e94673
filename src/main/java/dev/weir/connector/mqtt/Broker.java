package dev.weir.connector.mqtt;

import dev.weir.connector.call.Causes;
import dev.weir.connector.http.Combinations;
import dev.weir.connector.socket.Destination;
import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.WorkerPlan;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Future;
import io.vertx.mqtt.MqttClientOptions;
import io.vertx.mqtt.MqttConnectionException;
import io.vertx.mutiny.mqtt.MqttClient;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** How a source or a sink connects to its broker. */
final class Broker {
    private static final OptionDeclaration URL = OptionDeclaration.text(
                    "url", "The broker: `tcp://host:port`, or `ssl://…` for TLS. `mqtt` and `mqtts` mean the same.")
            .required();
    private static final OptionDeclaration USERNAME = OptionDeclaration.text("username", "The user name.");
    private static final OptionDeclaration PASSWORD =
            OptionDeclaration.text("password", "The password. Write `${name}` to keep it out of the worker.");
    private static final OptionDeclaration CLIENT_ID = OptionDeclaration.text(
            "client.id", "The name under which the broker knows this connector. The default is a random one.");
    static final OptionDeclaration QUALITY = OptionDeclaration.choice(
            "quality.of.service", "0 is at most once, 1 at least once, and 2 once on each connection.", "1", "0", "2");
    static final OptionDeclaration CLEAN = OptionDeclaration.flag(
            "clean.session",
            true,
            "With `false`, the broker keeps a source's messages until they are committed, also while it is away.");
    private static final OptionDeclaration KEEP_ALIVE =
            OptionDeclaration.count("keep.alive", 60, "After how many seconds of silence the broker is pinged.");
    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(URL, USERNAME, PASSWORD, CLIENT_ID, QUALITY, CLEAN, KEEP_ALIVE), Destination.OPTIONS);

    private static final List<Destination.Scheme> SCHEMES = List.of(
            new Destination.Scheme("tcp", 1883, false),
            new Destination.Scheme("ssl", 8883, true),
            new Destination.Scheme("mqtt", 1883, false),
            new Destination.Scheme("mqtts", 8883, true));

    final Destination destination;
    private final Options options;
    private final int keepAlive;

    /** Throws {@link InvalidWorkerException} if the options are unsound. */
    Broker(WorkerPlan plan, Options options, Map<String, String> environment, Consumer<Diagnostic> warnings) {
        this.options = options;
        this.destination = new Destination(options, URL, SCHEMES, environment, warnings);
        this.keepAlive = SocketOptions.number(options, KEEP_ALIVE, 1, 65_535);
        if (!destination.target().equals("/")) {
            throw SocketOptions.refusal(options, URL, "a broker's URL has no path; use the option 'topic'");
        }
        Combinations.require(options, USERNAME, PASSWORD);
        if (clientId().isPresent() && namesakes(plan, options) > 1) {
            throw options.get(CLIENT_ID)
                    .span()
                    .error(
                            "another connector of this worker has the same client.id",
                            "give each its own, or the broker will drop them in turn");
        }
    }

    private static long namesakes(WorkerPlan plan, Options options) {
        return plan.streams().stream()
                .flatMap(stream -> Stream.concat(stream.sources().stream(), stream.sinks().stream()))
                .filter(other -> Stream.of(URL, CLIENT_ID)
                        .allMatch(option -> given(other.options(), option).equals(given(options, option))))
                .count();
    }

    private static Optional<String> given(Options options, OptionDeclaration option) {
        return options.find(option).map(Option::value).filter(value -> !value.isEmpty());
    }

    Optional<String> clientId() {
        return given(options, CLIENT_ID);
    }

    /** Of 23 letters and digits, which every broker must take. */
    static String randomClientId() {
        return "weir" + UUID.randomUUID().toString().replace("-", "").substring(13);
    }

    /** The line ends when the connection does. Handlers are set before it opens, since messages may come at once. */
    Future<MqttClient> connect(Line line, MqttClientOptions settings, Consumer<MqttClient> setHandlers) {
        settings.setKeepAliveInterval(keepAlive).setTcpKeepAlive(true);
        given(options, USERNAME).ifPresent(settings::setUsername);
        given(options, PASSWORD).ifPresent(settings::setPassword);
        return destination.reach(line, settings, address -> {
            MqttClient client = MqttClient.create(io.vertx.mutiny.core.Vertx.newInstance(line.vertx()), settings)
                    .closeHandler(() -> line.fail(Causes.passing("the connection to the broker was lost")))
                    .exceptionHandler(failure -> line.fail(
                            failure instanceof TooLongFrameException
                                    ? SocketOptions.tooLarge(settings.getMaxMessageSize())
                                    : failure));
            setHandlers.accept(client);
            line.hold(() -> UniHelper.toFuture(client.disconnect()));
            return UniHelper.toFuture(client.connect(destination.port(), address)
                    .replaceWith(client)
                    .onFailure(MqttConnectionException.class)
                    .transform(refusal ->
                            Causes.passing("the broker refused the connection: " + describe(refusal.code()))));
        });
    }

    private static String describe(MqttConnectReturnCode code) {
        return code.name().replace("CONNECTION_REFUSED_", "").replace('_', ' ').toLowerCase(Locale.ROOT);
    }
}
