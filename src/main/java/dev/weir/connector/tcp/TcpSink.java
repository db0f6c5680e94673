package dev.weir.connector.tcp;

import dev.weir.connector.socket.Destination;
import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.LineSink;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Venue;
import dev.weir.connector.socket.Wire;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.format.MessageWriter;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetClientOptions;
import java.util.List;
import java.util.Map;

/** Sends messages to a port. It greets only if it has a context to name or wants acknowledgements. */
public final class TcpSink extends LineSink<TcpSink.Outgoing> {
    private static final OptionDeclaration URL = OptionDeclaration.text(
                    "url",
                    "`tcp://host:port/context`, or `tls://…`. Leave the context out for a peer that is not Weir.")
            .required();
    private static final OptionDeclaration SYNC = OptionDeclaration.text(
                    "sync",
                    "Whether to wait for each message's acknowledgement: `true`, `false` or an `{{attribute}}`.")
            .orElse("false");
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "tcp",
            List.of(),
            "Sends each event on one connection, as a line or after its length.",
            OptionDeclaration.all(List.of(URL, SYNC), OPTIONS, Destination.OPTIONS, TcpOptions.OPTIONS));

    private static final List<Destination.Scheme> SCHEMES = List.of(
            new Destination.Scheme("tcp", TcpOptions.DEFAULT_PORT, false),
            new Destination.Scheme("tls", TcpOptions.DEFAULT_PORT, true));

    record Outgoing(Buffer frame, boolean isSync) {}

    private final Options options;
    private final MessageWriter writer;
    private final Destination destination;
    private final Framing framing;
    private final Template sync;
    private final Greeting greeting;

    public TcpSink(Setting setting, Map<String, String> environment) {
        super(setting);
        this.options = setting.options();
        this.writer = setting.writer();
        this.destination = new Destination(options, URL, SCHEMES, environment, setting.warnings());
        this.framing = Framing.of(options, writer.isBinary());
        this.sync = new Template(options.get(SYNC), setting.stream().attributes(), before -> Values::text);
        if (!sync.isWholeValue() && !isFlag(options.text(SYNC))) {
            throw SocketOptions.refusal(options, SYNC, "use true, false or one {{attribute}}");
        }
        this.greeting = new Greeting(
                SocketOptions.path(options, URL, destination.target()), sync.isWholeValue() || options.flag(SYNC));
    }

    private static boolean isFlag(String text) {
        return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
    }

    @Override
    protected Venue venue() {
        return destination;
    }

    @Override
    protected Outgoing render(Delivery delivery) {
        String isSync = sync.render(delivery.values());
        if (!isFlag(isSync)) {
            throw new EventException("sync is neither true nor false for this event");
        }
        return new Outgoing(framing.frame(writer.bytes(delivery.values())), Boolean.parseBoolean(isSync));
    }

    @Override
    protected Future<Sender<Outgoing>> connect(Line line) {
        NetClientOptions client = new NetClientOptions()
                .setTcpNoDelay(options.flag(TcpOptions.NO_DELAY))
                .setTcpKeepAlive(options.flag(TcpOptions.KEEP_ALIVE));
        return destination.dial(line, client).compose(socket -> {
            Wire.of(socket).onClosed(line::finish);
            if (greeting.equals(Greeting.NONE)) {
                return Future.succeededFuture(message -> line.await(() -> socket.write(message.frame())));
            }
            Acknowledgements owed = new Acknowledgements(line, socket);
            Sender<Outgoing> sender = message -> line.await(() -> {
                Future<Void> acknowledged = greeting.isSync() ? owed.expect() : Future.succeededFuture();
                return socket.write(message.frame())
                        .compose(unused -> message.isSync() ? acknowledged : Future.succeededFuture());
            });
            socket.write(greeting.line());
            return owed.expect().map(sender);
        });
    }
}
