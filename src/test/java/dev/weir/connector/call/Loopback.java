package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.Json;
import dev.weir.format.Formats;
import dev.weir.format.MessageWriter;
import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.testing.Run;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Servers on loopback and the sinks that call them, for the length of one test. */
final class Loopback implements AfterEachCallback {
    static final UUID KEY = UUID.fromString("00000000-0000-4000-8000-000000000001");
    static final String SECRET = "s3cret";

    record Seen(String method, String target, MultiMap headers, String body, HttpServerRequest request) {
        String header(String name) {
            return headers.get(name);
        }

        HttpServerResponse reply(int status) {
            return request.response().setStatusCode(status);
        }
    }

    record Server(int port, List<Seen> seen) {
        String url() {
            return "http://127.0.0.1:" + port;
        }

        Seen last() {
            return seen.get(seen.size() - 1);
        }

        List<String> headers(String name) {
            return seen.stream().map(one -> one.header(name)).toList();
        }
    }

    /** An open sink. Answers are shown as a stream's name and the JSON of its events. */
    record Caller(Sink sink, Sink.Publisher publisher, List<String> early) {
        CompletableFuture<List<String>> start(Object... values) {
            return publisher
                    .publish(new Sink.Delivery(
                            values,
                            KEY,
                            Run.START + 5,
                            answers -> Uni.createFrom().voidItem().invoke(() -> early.addAll(show(answers)))))
                    .map(Caller::show)
                    .subscribeAsCompletionStage()
                    .orTimeout(60, TimeUnit.SECONDS);
        }

        List<String> send(Object... values) {
            return start(values).join();
        }

        Throwable failure(Object... values) {
            return start(values)
                    .handle((answers, failure) -> Optional.ofNullable(failure))
                    .join()
                    .orElseThrow(() -> new AssertionError("the delivery succeeded"));
        }

        private static List<String> show(List<Sink.Answer> answers) {
            return answers.stream()
                    .flatMap(answer -> answer.events().stream()
                            .map(event -> answer.stream().name() + Json.text(Arrays.asList(event))))
                    .toList();
        }
    }

    final Vertx vertx = Vertx.vertx();

    Server serve(Consumer<Seen> handler) {
        return serve(new HttpServerOptions(), handler);
    }

    Server serve(HttpServerOptions options, Consumer<Seen> handler) {
        List<Seen> all = new CopyOnWriteArrayList<>();
        int port = result(vertx.createHttpServer(options)
                        .exceptionHandler(failure -> {})
                        .requestHandler(request -> (request.method().name().equals("CONNECT")
                                        ? Future.succeededFuture("")
                                        : request.body().map(body -> body.toString(UTF_8)))
                                .onSuccess(body -> {
                                    Seen seen = new Seen(
                                            request.method().name(), request.uri(), request.headers(), body, request);
                                    all.add(seen);
                                    handler.accept(seen);
                                }))
                        .listen(0, "127.0.0.1"))
                .actualPort();
        return new Server(port, all);
    }

    Server accepting() {
        return serve(seen -> seen.reply(200).end());
    }

    /** An http sink of one string, v. */
    Caller sink(String url, String options) {
        return open(http(url, options), Map.of());
    }

    static String http(String url, String options) {
        return "CREATE SINK S WITH (type='http', publisher.url='" + url + "'" + options + ") (v string);";
    }

    Caller open(String worker, Map<String, String> environment) {
        return open(worker, environment, writer -> writer);
    }

    /** Opens the sink of the stream S. */
    Caller open(String worker, Map<String, String> environment, UnaryOperator<MessageWriter> format) {
        Map<String, String> settings = new HashMap<>(environment);
        settings.put("WEIR_VAR_secret", SECRET);
        WorkerPlan plan = Worker.compile(new SourceText("test.sql", worker), "test", Variables.from(settings))
                .plan();
        StreamPlan stream = plan.stream("S").orElseThrow();
        Endpoint endpoint = stream.sinks().get(0);
        Sink sink = new HttpSink(
                new Sink.Setting(
                        "test",
                        plan,
                        stream,
                        endpoint.options(),
                        format.apply(Formats.writer(endpoint, stream.attributes())),
                        warning -> {}),
                environment);
        return new Caller(sink, sink.open(vertx), new CopyOnWriteArrayList<>());
    }

    static <T> T result(Future<T> future) {
        return future.toCompletionStage()
                .toCompletableFuture()
                .orTimeout(60, TimeUnit.SECONDS)
                .join();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        result(vertx.close());
    }
}
