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
import dev.weir.pipeline.Pipeline;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.check.WorkerChecker;
import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.Diagnostics;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Share;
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

    /** The two ways to define a worker. The text alone tells which it is, so the catalog need not. */
    public enum Kind {
        STREAM_WORKER(
                "worker",
                "this is JSON, not Stream QL",
                "create a pipeline at /_api/pipelines, or name its file NAME.pipeline.json"),
        PIPELINE(
                "pipeline",
                "a pipeline is one JSON object",
                "write {\"input\": …, \"pipeline\": {\"processors\": […]}, \"output\": …}");

        private final String noun;
        private final String misfit;
        private final String advice;

        Kind(String noun, String misfit, String advice) {
            this.noun = noun;
            this.misfit = misfit;
            this.advice = advice;
        }

        /** No Stream QL starts with a brace. */
        public static Kind of(String definition) {
            return definition.stripLeading().startsWith("{") ? PIPELINE : STREAM_WORKER;
        }

        /** The error of a definition that is of the other kind. */
        public Optional<String> objection(SourceText source) {
            return of(source.text()) == this
                    ? Optional.empty()
                    : Optional.of(source.show(Span.START.error(misfit, advice).errors()));
        }

        @Override
        public String toString() {
            return noun;
        }
    }

    /**
     * Checks all that can be checked without running. Throws {@link InvalidWorkerException}.
     *
     * @param fallbackName the worker's name if its text gives none
     */
    public static Worker compile(SourceText source, String fallbackName, Variables variables) {
        if (Kind.of(source.text()) == Kind.STREAM_WORKER) {
            WorkerPlan plan = WorkerChecker.check(source.text(), VOCABULARY, variables);
            return assemble(source, fallbackName, plan, List.of(), plan.warnings());
        }
        Pipeline pipeline = Pipeline.check(source.text(), fallbackName, VOCABULARY, variables);
        StreamPlan input = pipeline.input();
        Outlet processing = new Outlet(input.name(), input, pipeline.processing(), ErrorAction.LOG, Share.ALL);
        return assemble(source, fallbackName, pipeline.plan(), List.of(processing), pipeline.warnings());
    }

    /** @param unplanned the outlets that are no sinks of the plan */
    private static Worker assemble(
            SourceText source,
            String fallbackName,
            WorkerPlan plan,
            List<Outlet> unplanned,
            List<Diagnostic> warnings) {
        String name = requireNonNullElse(plan.name(), fallbackName);
        Diagnostics diagnostics = new Diagnostics();
        warnings.forEach(diagnostics::warn);
        List<Intake> intakes = new ArrayList<>();
        List<Feed> feeds = new ArrayList<>();
        List<Outlet> outlets = new ArrayList<>(unplanned);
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
                && outlets.isEmpty()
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
