package dev.weir.runtime;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import java.util.Optional;

/** The service's own settings. Each can be given in the environment, as in {@code WEIR_MAX_BACKLOG}. */
@ConfigMapping(prefix = "weir")
public interface Settings {
    /** This instance's name in leases, and the application name of its connections. */
    String instance();

    /** How many events a worker may have waiting before it refuses more. */
    long maxBacklog();

    /** How many deliveries a worker may have waiting before it pauses. */
    long maxOutbox();

    /** Whether a source also listens on the port of its receiver.url. */
    boolean sourcePorts();

    /** How large a worker's stored state may grow before it pauses. */
    Optional<MemorySize> maxState();

    /** State takes many times more room in memory than it does stored. */
    default long maxStateBytes() {
        return maxState()
                .map(MemorySize::asLongValue)
                .orElse(Runtime.getRuntime().maxMemory() / 32);
    }
}
