package dev.weir.runtime.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The meters of one worker on this instance. */
public final class WorkerMetrics {
    private static final Duration[] LATENCY_BUCKETS = LongStream.of(5, 10, 25, 50, 100, 250, 1000, 5000, 30_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    public final Counter eventsIn;
    public final Counter duplicates;
    public final Counter eventsOut;
    public final Counter deliveries;
    public final Counter refusals;
    public final Counter queryErrors;
    public final Counter sinkErrors;
    public final Counter deadLetters;
    public final Timer latency;
    public final AtomicLong backlog = new AtomicLong();
    public final AtomicLong stateBytes = new AtomicLong();

    /** Whether this instance has the lease. */
    public final AtomicBoolean owned = new AtomicBoolean();

    /** Why the worker is paused, or empty. */
    public final AtomicReference<String> pause = new AtomicReference<>("");
    /** Which of its connectors are not working and why, or empty. */
    public final AtomicReference<String> trouble = new AtomicReference<>("");

    private final MeterRegistry registry;
    private final String worker;
    private final List<Meter> meters = new ArrayList<>();

    public WorkerMetrics(MeterRegistry registry, String worker) {
        this.registry = registry;
        this.worker = worker;
        this.eventsIn = counter("weir.events.in", "Events accepted");
        this.duplicates = counter("weir.duplicates", "Events dropped as repeats");
        this.eventsOut = counter("weir.events.out", "Rows committed on output streams");
        this.deliveries = counter("weir.deliveries", "Events that a sink has delivered");
        this.refusals = errors("source");
        this.queryErrors = errors("query");
        this.sinkErrors = errors("sink");
        this.deadLetters = counter("weir.dead.letters", "Events kept as dead letters");
        this.latency = kept(Timer.builder("weir.latency")
                .description("From the commit of an event to the commit of its effects")
                .serviceLevelObjectives(LATENCY_BUCKETS)
                .tag("worker", worker)
                .register(registry));
        gauge("weir.backlog.events", "Events accepted and not yet run", backlog::get);
        gauge("weir.owned", "1 on the instance that runs the worker", () -> owned.get() ? 1 : 0);
        gauge("weir.paused", "1 while the worker is paused", () -> "".equals(pause.get()) ? 0 : 1);
        gauge("weir.state.bytes", "The size of the stored state", stateBytes::get);
    }

    private Counter errors(String stage) {
        return counter("weir.errors", "Requests refused, events failed and deliveries failed", "stage", stage);
    }

    private Counter counter(String name, String description, String... tags) {
        return kept(Counter.builder(name)
                .description(description)
                .tag("worker", worker)
                .tags(tags)
                .register(registry));
    }

    private void gauge(String name, String description, Supplier<Number> value) {
        kept(Gauge.builder(name, value)
                .description(description)
                .tag("worker", worker)
                .register(registry));
    }

    private <M extends Meter> M kept(M meter) {
        meters.add(meter);
        return meter;
    }

    public void remove() {
        meters.forEach(registry::remove);
    }
}
