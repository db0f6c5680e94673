package dev.weir.connector.call;

import dev.weir.connector.sink.Sink;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.impl.VertxInternal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The sinks {@code http} and {@code http-call}. The first is the second with no source for its responses. */
public final class HttpSink implements Sink {
    static final OptionDeclaration BLOCKING = OptionDeclaration.flag(
            "blocking.io",
            false,
            "Whether each call waits for the response to the last, so that responses keep their order.");
    private static final List<OptionDeclaration> OPTIONS =
            OptionDeclaration.all(RequestTemplate.OPTIONS, List.of(ATTEMPTS), OAuth.OPTIONS, Transport.OPTIONS);
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "http",
            List.of(),
            "Sends each event in a request, at least once, with an `Idempotency-Key` that retries repeat.",
            OPTIONS);
    public static final Component CALL = new Component(
            Component.Role.SINK,
            "http-call",
            List.of(),
            "Sends as `http` does, and hands each response to the `http-call-response` sources with its `sink.id`.",
            OptionDeclaration.all(
                    List.of(ResponseSource.SINK_ID, BLOCKING, Downloads.ENABLED, Downloads.PATH), OPTIONS));

    private final Options options;
    private final Optional<SinkBinding> binding;
    private final RequestTemplate requests;
    private final Optional<OAuth> oauth;
    private final Transport transport;
    private final Egress egress;
    private final List<ResponseSource> sources;
    private final Optional<Downloads> downloads;
    private final Secrets secrets;

    /** @param environment the service's settings, such as {@code WEIR_EGRESS_DENY} */
    public HttpSink(Setting setting, Map<String, String> environment) {
        this.options = setting.options();
        boolean isCall = options.find(ResponseSource.SINK_ID).isPresent();
        this.binding = SinkBinding.of(options.get(RequestTemplate.URL), environment);
        this.requests = new RequestTemplate(setting, binding);
        this.oauth = OAuth.of(options);
        // CallChecks reports the warnings.
        this.transport = new Transport(options, isCall, warning -> {});
        this.sources = isCall ? ResponseSource.of(setting.plan(), setting.stream(), options) : List.of();
        this.downloads = Downloads.of(setting, environment);
        this.secrets = Secrets.of(options, environment);
        this.egress = Egress.of(options, environment);
    }

    @Override
    public int parallelism() {
        return options.flag(BLOCKING) ? 1 : transport.connections();
    }

    @Override
    public int mostAttempts() {
        return options.count(ATTEMPTS);
    }

    @Override
    public Publisher open(Vertx vertx) {
        // A response's events are missed unless its handlers are set on the event loop that delivers them.
        Context eventLoop = ((VertxInternal) vertx).createEventLoopContext();
        Connections connections = new Connections(eventLoop, transport, egress, binding);
        Responses responses = new Responses(eventLoop, sources, downloads, secrets);
        Function<Request, Future<Exchange>> send =
                oauth.isPresent() ? new Tokens(oauth.get(), connections)::send : connections::send;
        return new Publisher() {
            @Override
            public Uni<List<Answer>> publish(Delivery delivery) {
                return Uni.createFrom()
                        .completionStage(() -> responses
                                .prepare(delivery)
                                .compose(unused -> send.apply(requests.render(delivery)))
                                .compose(exchange -> responses.read(delivery, exchange))
                                .toCompletionStage())
                        .runSubscriptionOn(task -> eventLoop.runOnContext(unused -> task.run()));
            }

            @Override
            public void interrupt() {
                eventLoop.runOnContext(unused -> responses.interrupt());
            }

            @Override
            public void close() {
                eventLoop.runOnContext(unused -> connections.close());
            }
        };
    }
}
