package dev.weir.runtime;

import dev.weir.runtime.loop.Pump;
import dev.weir.store.Lifeline;
import dev.weir.store.Schema;
import dev.weir.store.worker.Instances;
import io.quarkus.runtime.Quarkus;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.Set;
import org.jboss.logging.Logger;

/** This instance's heartbeat. It has a loop of its own, so that nothing slow can cost the instance its leases. */
final class Presence {
    private static final Logger LOG = Logger.getLogger(Presence.class);
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final Lifeline lifeline;
    private final String name;
    private final Runnable onChange;
    private final Pump pump = new Pump("The heartbeat", this::beat);
    private volatile Set<String> others = Set.of();

    /** It calls {@code onChange} when another instance has come, gone or been evicted. */
    Presence(Lifeline lifeline, String name, Runnable onChange) {
        this.lifeline = lifeline;
        this.name = name;
        this.onChange = onChange;
    }

    /** What it gives completes after the first beat. */
    Uni<Void> start() {
        return beat().invoke(pump::start).replaceWithVoid();
    }

    /** The other instances that lived at the last beat. */
    Set<String> others() {
        return others;
    }

    Uni<Void> leave() {
        return pump.stop().chain(() -> lifeline.use(client -> Instances.leave(client, name)));
    }

    private Uni<Duration> beat() {
        return lifeline.use(client -> Instances.beat(client, name))
                .invoke(this::note)
                .replaceWith(INTERVAL);
    }

    private void note(Instances.Company company) {
        if (company.format() > Schema.FORMAT) {
            LOG.error("Stopping: " + Schema.tooNew(company.format()));
            Quarkus.asyncExit(1);
        }
        if (company.evicted() > 0) {
            LOG.warnf("Ended %d open transaction(s) of an instance that has stopped answering", company.evicted());
        }
        if (company.evicted() > 0 || !company.others().equals(others)) {
            others = company.others();
            onChange.run();
        }
    }
}
