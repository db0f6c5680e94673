package dev.weir.runtime;

import static java.util.Objects.requireNonNull;

import dev.weir.store.catalog.StoredWorker;
import dev.weir.streamql.plan.Sha256;
import io.smallrye.mutiny.Uni;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The groups that this instance is a member of: one for each split worker that has a seat for it. */
final class Memberships {
    private final String instance;
    private final Function<Deployment, Membership> join;
    private final Map<Long, Membership> present = new ConcurrentHashMap<>();
    private final Endings endings = new Endings();

    Memberships(String instance, Function<Deployment, Membership> join) {
        this.instance = instance;
        this.join = join;
    }

    /**
     * Whether an instance is among the first so many, in an order that each worker has for itself. All instances
     * work out the same, and one that comes or goes moves at most one seat.
     */
    static boolean hasSeat(long worker, int seats, String instance, Set<String> others) {
        return others.size() < seats
                || others.stream()
                                .filter(other -> Arrays.compare(rank(worker, other), rank(worker, instance)) < 0)
                                .count()
                        < seats;
    }

    private static byte[] rank(long worker, String instance) {
        return Sha256.of(worker + " " + instance);
    }

    /** @param others the other instances that live */
    void follow(Directory directory, Set<String> others) {
        Map<StoredWorker, Deployment> seated = directory.all().stream()
                .filter(deployment -> deployment.isRunnable() && deployment.isSplit())
                .filter(deployment -> hasSeat(
                        deployment.stored().id(),
                        deployment.worker().orElseThrow().plan().instances(),
                        instance,
                        others))
                .collect(Collectors.toMap(Deployment::stored, deployment -> deployment));
        present.values().stream()
                .map(Membership::worker)
                .filter(worker -> !seated.containsKey(worker))
                .forEach(worker -> end(worker.id()));
        seated.forEach((worker, deployment) -> {
            if (!present.containsKey(worker.id())) {
                Membership membership = join.apply(deployment);
                present.put(worker.id(), membership);
                membership.start(endings.of(worker.id()));
            }
        });
    }

    /** The partitions that their groups have given to this instance. */
    Set<Long> wanted() {
        return present.values().stream()
                .flatMap(membership -> membership.wanted().stream())
                .collect(Collectors.toSet());
    }

    /** What it gives completes when the commits under way have ended. */
    Uni<Void> endAll() {
        List.copyOf(present.keySet()).forEach(this::end);
        return endings.awaitAll();
    }

    private void end(long worker) {
        endings.add(worker, requireNonNull(present.remove(worker)).stop());
    }
}
