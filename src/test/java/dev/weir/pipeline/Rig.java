package dev.weir.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.weir.connector.sink.Sink;
import dev.weir.format.RawMessage;
import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.testing.Run;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** The processors of a pipeline at work, with no database around them. */
final class Rig implements AutoCloseable {
    static final Vertx VERTX = Vertx.vertx();
    static final String SECRET = "s3cret";

    private static final UUID KEY = UUID.fromString("00000000-0000-4000-8000-000000000001");

    final Worker worker;
    final Sink.Publisher publisher;

    Rig(String definition) {
        this.worker = compile(definition);
        this.publisher = worker.outlets().get(0).sink().open(VERTX);
    }

    /** A pipeline with this array of processors. */
    static Rig of(String processors) {
        return new Rig(definition(processors));
    }

    static String definition(String processors) {
        return "{\"input\":{\"type\":\"http\"},\"pipeline\":{\"processors\":" + processors
                + "},\"output\":{\"type\":\"log\"}}";
    }

    /** Throws {@link InvalidWorkerException}. */
    static Worker compile(String definition) {
        return Worker.compile(
                new SourceText("test.pipeline.json", definition),
                "test",
                Variables.from(Map.of("WEIR_VAR_secret", SECRET)));
    }

    CompletableFuture<List<Sink.Answer>> start(byte[] content) {
        return publisher
                .publish(new Sink.Delivery(
                        new RawMessage(content, Map.of("Source", "web")).values(3),
                        KEY,
                        Run.START,
                        answers -> Uni.createFrom().failure(new AssertionError("an early answer"))))
                .subscribeAsCompletionStage()
                .orTimeout(60, SECONDS);
    }

    /** What reaches each output: the content of each message, then " ! " and its error if it has one. */
    Map<String, List<String>> route(String content) {
        return start(content.getBytes(UTF_8)).join().stream()
                .filter(answer -> !answer.events().isEmpty())
                .collect(Collectors.toMap(
                        answer -> answer.stream().name(),
                        answer -> answer.events().stream()
                                .map(event -> event[0] + (event[3] == null ? "" : " ! " + event[3]))
                                .toList()));
    }

    List<String> send(String content) {
        return route(content).getOrDefault("output", List.of());
    }

    @Override
    public void close() {
        publisher.interrupt();
        publisher.close();
    }
}
