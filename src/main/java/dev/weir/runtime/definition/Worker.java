package dev.weir.runtime.definition;

import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.Connectors;
import dev.weir.connector.http.HttpSource;
import dev.weir.connector.http.Responder;
import dev.weir.connector.log.LogSink;
import dev.weir.connector.webhook.Unpacker;
import dev.weir.engine.Engine;
import dev.weir.engine.Host;
import dev.weir.engine.table.MemoryTable;
import dev.weir.format.Formats;
import dev.weir.format.MessageReader;
import dev.weir.function.Functions;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.check.WorkerChecker;
import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.Diagnostics;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A worker that has passed every check. It has no intake or outlet whose variables lack a value.
 *
 * @param isInstant whether it only answers requests, with no state and no other effect
 */
public record Worker(
        String name,
        SourceText source,
        WorkerPlan plan,
        List<Intake> intakes,
        List<Feed> feeds,
        List<Outlet> outlets,
        List<Responder> responders,
        boolean isInstant,
        List<Diagnostic> warnings) {
    public static final Vocabulary VOCABULARY = new Vocabulary(
            Functions.LIBRARY.signatures(),
            Stream.concat(Connectors.COMPONENTS.stream(), Formats.COMPONENTS.stream())
                    .toList());

    /**
     * Checks all that can be checked without running. Throws {@link InvalidWorkerException}.
     *
     * @param fallbackName the worker's name if its text gives none
     */
    public static Worker compile(SourceText source, String fallbackName, Variables variables) {
        WorkerPlan plan = WorkerChecker.check(source.text(), VOCABULARY, variables);
        String name = requireNonNullElse(plan.name(), fallbackName);
        Diagnostics diagnostics = new Diagnostics();
        plan.warnings().forEach(diagnostics::warn);
        List<Intake> intakes = new ArrayList<>();
        List<Feed> feeds = new ArrayList<>();
        List<Outlet> outlets = new ArrayList<>();
        List<Responder> responders = new ArrayList<>();
        List<Engine> engines = new ArrayList<>();
        for (StreamPlan stream : plan.streams()) {
            diagnostics.attempt(() -> addIntakes(name, plan, stream, intakes, diagnostics));
            diagnostics.attempt(() -> addFeeds(name, plan, stream, feeds, diagnostics));
            diagnostics.attempt(() -> addOutlets(name, plan, stream, outlets, responders, diagnostics));
        }
        diagnostics.attempt(() -> Connectors.check(plan, diagnostics::warn));
        // Functions and windows judge their constants as they are compiled.
        diagnostics.attempt(() -> engines.add(
                new Engine(plan, Functions.LIBRARY, new Host(table -> new MemoryTable(), Map.of(), failure -> {}))));
        diagnostics.throwIfInvalid();
        boolean instant = plan.streams().stream().allMatch(Worker::onlyMeetsRequests)
                && plan.tables().isEmpty()
                && !engines.get(0).state().isDeclared();
        return new Worker(
                name,
                source,
                plan,
                List.copyOf(intakes),
                List.copyOf(feeds),
                List.copyOf(outlets),
                List.copyOf(responders),
                instant,
                diagnostics.warnings());
    }

    private static void addIntakes(
            String worker, WorkerPlan plan, StreamPlan stream, List<Intake> intakes, Diagnostics diagnostics) {
        for (Endpoint endpoint : stream.sources()) {
            if (HttpSource.listens(endpoint) && endpoint.options().isComplete()) {
                HttpSource source = new HttpSource(worker, plan, stream, endpoint, diagnostics::warn);
                if (intakes.stream().anyMatch(other -> other.source().path().equals(source.path()))) {
                    throw endpoint.options()
                            .span()
                            .error("another source already listens at this path", "give each its own receiver.url");
                }
                intakes.add(new Intake(stream, source));
            }
        }
    }

    private static boolean onlyMeetsRequests(StreamPlan stream) {
        return stream.sources().stream().allMatch(HttpSource::listens)
                && stream.sinks().stream().allMatch(sink -> sink.connector().equals(Responder.COMPONENT));
    }

    private static void addFeeds(
            String worker, WorkerPlan plan, StreamPlan stream, List<Feed> feeds, Diagnostics diagnostics) {
        for (int i = 0; i < stream.sources().size(); i++) {
            Endpoint endpoint = stream.sources().get(i);
            String name = stream.endpointName(i);
            if (endpoint.options().isComplete()) {
                Connectors.source(worker, plan, stream, endpoint, diagnostics::warn)
                        .ifPresent(source -> feeds.add(
                                new Feed(name, stream, source, Formats.reader(endpoint, stream.attributes()))));
            }
        }
    }

    private static void addOutlets(
            String worker,
            WorkerPlan plan,
            StreamPlan stream,
            List<Outlet> outlets,
            List<Responder> responders,
            Diagnostics diagnostics) {
        for (int i = 0; i < stream.sinks().size(); i++) {
            Endpoint endpoint = stream.sinks().get(i);
            if (!endpoint.options().isComplete()) {
                continue;
            }
            if (endpoint.connector().equals(Responder.COMPONENT)) {
                responders.add(new Responder(plan, stream, endpoint));
            } else {
                String name = stream.endpointName(i);
                Connectors.sink(worker, plan, stream, endpoint, diagnostics::warn)
                        .ifPresent(sink ->
                                outlets.add(new Outlet(name, stream, sink, endpoint.onError(), endpoint.share())));
            }
        }
    }

    /** How messages for a stream are read: as its first source reads them, or else as plain JSON. */
    public Unpacker unpacker(StreamPlan stream) {
        return intakes.stream()
                .filter(intake -> intake.stream().name().equals(stream.name()))
                .map(intake -> intake.source().unpacker())
                .findFirst()
                .orElseGet(() -> new Unpacker(Formats.plainReader(stream.attributes())));
    }

    public MessageReader reader(StreamPlan stream) {
        return unpacker(stream).reader();
    }

    /** Logs a line of the worker's own. */
    public void log(String priority, String line) {
        LogSink.log(priority, name + " : " + line);
    }

    /** The streams that may take events from outside. */
    public List<StreamPlan> inputs() {
        return plan.streams().stream().filter(StreamPlan::isDefined).toList();
    }

    public Optional<StreamPlan> input(String stream) {
        return plan.stream(stream).filter(StreamPlan::isDefined);
    }
}
