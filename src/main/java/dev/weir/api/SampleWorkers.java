package dev.weir.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.SourceText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The workers that the API offers as starting points. */
final class SampleWorkers {
    private static final List<String> NAMES = List.of("filter", "count-per-minute", "enrich");

    private SampleWorkers() {}

    static List<Replies.Sample> all() {
        return NAMES.stream().map(SampleWorkers::sample).toList();
    }

    private static Replies.Sample sample(String name) {
        try (InputStream resource =
                requireNonNull(SampleWorkers.class.getResourceAsStream("/samples/" + name + ".sql"))) {
            Worker worker = Worker.compile(
                    new SourceText(name, new String(resource.readAllBytes(), UTF_8)), name, Variables.NONE);
            return new Replies.Sample(
                    worker.name(), worker.plan().description(), worker.source().text());
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
