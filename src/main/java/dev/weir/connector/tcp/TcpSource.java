package dev.weir.connector.tcp;

import dev.weir.connector.socket.Binding;
import dev.weir.connector.socket.Door;
import dev.weir.connector.socket.LineSource;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Wire;
import dev.weir.connector.source.Gatherer;
import dev.weir.connector.source.Source;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelOption;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import java.util.Map;

/** Listens for messages. A client that asks for it gets an acknowledgement of each, after its commit. */
public final class TcpSource implements Source {
    private static final OptionDeclaration CONTEXT = OptionDeclaration.text(
                    "context", "What a client's greeting must name. Sources with different contexts can share a port.")
            .orElse("/");
    private static final OptionDeclaration HOST = Binding.hostOption("host");
    private static final OptionDeclaration PORT =
            OptionDeclaration.count("port", TcpOptions.DEFAULT_PORT, "The port to listen on.");
    public static final Component COMPONENT = new Component(
            Component.Role.SOURCE,
            "tcp",
            List.of(),
            "Listens on a port for messages, one to a line or each after its length.",
            OptionDeclaration.all(
                    List.of(CONTEXT, HOST, PORT, SocketOptions.MESSAGE_SIZE, SocketOptions.IDLE),
                    Binding.OPTIONS,
                    TcpOptions.OPTIONS,
                    OptionDeclaration.withoutEffect("connections share Weir's event loops", "receiver.threads")));

    private final Options options;
    private final Door<TcpPort.Client> door;
    private final Framing framing;
    private final int messageSize;
    private final int idleSeconds;

    public TcpSource(Setting setting, Map<String, String> environment) {
        this.options = setting.options();
        this.door = new Door<>(
                "tcp",
                TcpPort::new,
                new Binding(options, HOST, PORT, environment, setting.warnings()),
                SocketOptions.path(options, CONTEXT, options.text(CONTEXT)));
        this.framing = Framing.of(options, SocketOptions.readsBinary(setting));
        this.messageSize = SocketOptions.messageSize(options);
        this.idleSeconds = SocketOptions.idleSeconds(options);
    }

    @Override
    public Uni<Void> listen(Vertx vertx, Receiver receiver) {
        return LineSource.listen(
                vertx,
                door,
                receiver,
                (line, gatherer) -> door.open(line, (client, guests) -> {
                    if (guests.admit(Wire.of(client.socket()))) {
                        new Reader(client, gatherer).start();
                    } else {
                        Reply.BUSY.sendTo(client.socket());
                    }
                }));
    }

    /** Reads one client's messages. */
    private final class Reader {
        private final TcpPort.Client client;
        private final Gatherer gatherer;
        private final Wire wire;
        private final Map<String, String> properties;
        private final boolean isSync;
        private final Splitter splitter = new Splitter(framing, messageSize, this::take);
        private Future<Void> committed = Future.succeededFuture();

        Reader(TcpPort.Client client, Gatherer gatherer) {
            this.client = client;
            this.gatherer = gatherer;
            this.wire = Wire.of(client.socket());
            this.properties = wire.properties();
            this.isSync = client.greeting().orElse(Greeting.NONE).isSync();
        }

        void start() {
            ChannelConfig socket = wire.netty().channel().config();
            socket.setOption(ChannelOption.TCP_NODELAY, options.flag(TcpOptions.NO_DELAY));
            socket.setOption(ChannelOption.SO_KEEPALIVE, options.flag(TcpOptions.KEEP_ALIVE));
            wire.onIdle(idleSeconds, idle -> wire.drop());
            client.greeting().ifPresent(unused -> Reply.OK.sendTo(client.socket()));
            client.socket().handler(this::read).endHandler(unused -> {
                // Otherwise the last line may have been cut short, or will be sent again.
                if (!wire.isDropped() && !isSync) {
                    splitter.end();
                }
            });
            read(client.early());
        }

        private void read(Buffer chunk) {
            if (!splitter.accept(chunk)) {
                client.socket().handler(unwanted -> {}).endHandler(null);
                committed.onSuccess(unused -> Reply.TOO_LARGE.sendTo(client.socket()));
            }
        }

        private void take(byte[] message) {
            committed = gatherer.add(new Received(message, properties), wire);
            if (isSync) {
                committed.onSuccess(unused -> Reply.OK.sendTo(client.socket()));
            }
        }
    }
}
