package dev.weir.runtime;

import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Standing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * What one instance should do about the leases, so that each worker runs somewhere and all instances have
 * about as many. It only ever asks for workers that it can run, and only of an instance with at least two
 * more, so the moves come to an end. Partitions do not count: each goes where its group has put it.
 *
 * @param kept its own, which it runs
 * @param passed its own, which another has asked for or which it cannot run
 * @param claimed free ones
 * @param asked those of busier instances, and the partitions that it wants
 */
record Spread(List<Lease> kept, List<Long> passed, List<Long> claimed, List<Long> asked) {
    static Spread of(String instance, List<Standing> standings, Predicate<Long> canRun, Set<Long> wanted) {
        Spread spread = new Spread(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Map<String, Integer> loads = new HashMap<>();
        List<Standing> movable = new ArrayList<>();
        for (Standing standing : standings) {
            boolean runnable = canRun.test(standing.worker());
            boolean settled = standing.heir().isEmpty();
            int weight = standing.lease().isOfPartition() ? 0 : 1;
            if (standing.owner().isEmpty()) {
                if (runnable) {
                    spread.claimed.add(standing.worker());
                    loads.merge(instance, weight, Integer::sum);
                }
                continue;
            }
            loads.merge(settled ? standing.owner() : standing.heir(), weight, Integer::sum);
            if (!standing.owner().equals(instance)) {
                if (runnable && settled && weight > 0) {
                    movable.add(standing);
                } else if (runnable && settled && wanted.contains(standing.worker())) {
                    spread.asked.add(standing.worker());
                }
            } else if (runnable && settled) {
                spread.kept.add(standing.lease());
            } else {
                spread.passed.add(standing.worker());
            }
        }
        // A backlog would be worked off before its owner let go, so the quiet ones move first.
        movable.sort(Comparator.comparing(Standing::backlog));
        ToIntFunction<Standing> ownersLoad = standing -> loads.getOrDefault(standing.owner(), 0);
        while (!movable.isEmpty()) {
            Standing ofBusiest = Collections.max(movable, Comparator.comparingInt(ownersLoad));
            if (ownersLoad.applyAsInt(ofBusiest) < loads.getOrDefault(instance, 0) + 2) {
                break;
            }
            movable.remove(ofBusiest);
            spread.asked.add(ofBusiest.worker());
            loads.merge(ofBusiest.owner(), -1, Integer::sum);
            loads.merge(instance, 1, Integer::sum);
        }
        return spread;
    }
}
