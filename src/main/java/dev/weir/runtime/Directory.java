package dev.weir.runtime;

import dev.weir.connector.http.HttpSource;
import dev.weir.connector.http.OwnPort;
import dev.weir.runtime.definition.Intake;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The workers that this instance knows at one moment, by name and by the paths of their sources. */
public final class Directory {
    /** A path, and what takes its requests. The intake is absent if the source cannot be set up here. */
    public record Route(Deployment deployment, Optional<Intake> intake) {
        public Optional<OwnPort> port() {
            return intake.flatMap(known -> known.source().port());
        }
    }

    private final Map<String, Deployment> byName = new HashMap<>();
    private final Map<Long, Deployment> byId = new HashMap<>();
    private final Map<String, Route> routes = new HashMap<>();
    private final Map<Integer, OwnPort> ports = new HashMap<>();

    /** Of two workers with one path, a running one has it, and else the older. */
    Directory(Collection<Deployment> deployments, Collection<Deployment> partitions) {
        partitions.forEach(partition -> byId.put(partition.stored().id(), partition));
        deployments.stream()
                .sorted(Comparator.comparing((Deployment deployment) -> !deployment.isRunnable())
                        .thenComparing(deployment -> deployment.stored().id()))
                .forEach(this::add);
    }

    private void add(Deployment deployment) {
        byName.put(deployment.stored().name(), deployment);
        byId.put(deployment.stored().id(), deployment);
        deployment.worker().ifPresent(worker -> {
            if (deployment.isRunnable()) {
                worker.intakes()
                        .forEach(intake -> intake.source().port().ifPresent(own -> ports.putIfAbsent(own.port(), own)));
            }
            worker.intakes()
                    .forEach(intake ->
                            routes.putIfAbsent(intake.source().path(), new Route(deployment, Optional.of(intake))));
            for (StreamPlan stream : worker.plan().streams()) {
                for (Endpoint source : stream.sources()) {
                    if (HttpSource.listens(source) && !source.options().isComplete()) {
                        routes.putIfAbsent(
                                HttpSource.likelyPath(worker.name(), stream.name(), source.options()),
                                new Route(deployment, Optional.empty()));
                    }
                }
            }
        });
    }

    public Optional<Deployment> named(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    /** A worker or a partition. */
    Optional<Deployment> numbered(long id) {
        return Optional.ofNullable(byId.get(id));
    }

    public Optional<Route> route(String path) {
        return Optional.ofNullable(routes.get(path));
    }

    /** The ports that active sources name, each as the oldest of them does. */
    public Collection<OwnPort> ports() {
        return Collections.unmodifiableCollection(ports.values());
    }

    public Collection<Deployment> all() {
        return Collections.unmodifiableCollection(byName.values());
    }

    /** All that has a lease. */
    Collection<Deployment> withPartitions() {
        return Collections.unmodifiableCollection(byId.values());
    }
}
