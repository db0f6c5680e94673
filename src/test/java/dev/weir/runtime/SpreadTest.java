package dev.weir.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Standing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpreadTest {
    private static Standing standing(long worker, String owner, String heir, long backlog) {
        return new Standing(
                new Lease(worker, 1, 1), owner, heir, new Standing.Condition(0, 0, ""), false, backlog, "", 0);
    }

    @Test
    void itClaimsWhatIsFreeAndPassesOnWhatIsAskedForOrCannotRunHere() {
        Spread spread = Spread.of(
                "a",
                List.of(
                        standing(1, "", "", 0),
                        standing(2, "", "", 0),
                        standing(3, "a", "", 0),
                        standing(4, "a", "b", 0),
                        standing(5, "a", "", 0)),
                worker -> worker != 2 && worker != 5,
                Set.of());
        assertThat(spread).isEqualTo(new Spread(List.of(new Lease(3, 1, 1)), List.of(4L, 5L), List.of(1L), List.of()));
    }

    @Test
    void aNewInstanceAsksForTheQuietestOfThoseThatItCanRun() {
        List<Standing> standings = List.of(
                standing(1, "a", "", 900),
                standing(2, "a", "", 0),
                standing(3, "a", "", 5),
                standing(4, "a", "", 7),
                standing(5, "a", "", 8));
        assertThat(Spread.of("b", standings, worker -> worker != 2, Set.of()).asked())
                .containsExactly(3L, 4L);
    }

    @Test
    void aPartitionMovesOnlyToWhereItsGroupHasPutIt() {
        List<Standing> standings = LongStream.rangeClosed(1, 6)
                .mapToObj(id -> new Standing(
                        new Lease(id, 1, 1, 1), "a", "", new Standing.Condition(0, 0, ""), false, 0, "", 0))
                .toList();

        assertThat(Spread.of("b", standings, worker -> true, Set.of()).asked()).isEmpty();
        assertThat(Spread.of("b", standings, worker -> true, Set.of(5L)).asked())
                .containsExactly(5L);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 9})
    void aGroupHasAsManyMembersAsItHasSeats(int seats) {
        Set<String> all = Set.of("a", "b", "c", "d", "e");
        for (long worker : new long[] {1, 2, 3}) {
            assertThat(all)
                    .filteredOn(instance -> Memberships.hasSeat(
                            worker,
                            seats,
                            instance,
                            all.stream()
                                    .filter(other -> !other.equals(instance))
                                    .collect(Collectors.toSet())))
                    .hasSize(Math.min(seats, all.size()));
        }
    }

    /** All instances act on one survey at once, which is the most that they can race. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void theMovesEndWithLoadsThatDifferByAtMostOne(int seed) {
        Random random = new Random(seed);
        List<String> instances = new ArrayList<>(
                IntStream.range(0, 2 + random.nextInt(6)).mapToObj(n -> "i" + n).toList());
        List<Standing> leases = new ArrayList<>();
        for (int worker = 0, count = random.nextInt(60); worker < count; worker++) {
            leases.add(standing(worker, List.of("", "i0", "i0", "i1").get(random.nextInt(4)), "", 0));
        }
        List<Standing> survey = List.of();
        for (int round = 0; !leases.equals(survey); round++) {
            assertThat(round).isLessThan(20);
            survey = List.copyOf(leases);
            Collections.shuffle(instances, random);
            for (String instance : instances) {
                act(instance, Spread.of(instance, survey, worker -> true, Set.of()), leases);
            }
        }
        List<Long> loads = instances.stream()
                .map(instance -> leases.stream()
                        .filter(lease -> lease.owner().equals(instance))
                        .count())
                .toList();
        assertThat(Collections.max(loads) - Collections.min(loads)).isLessThanOrEqualTo(1);
        assertThat(leases)
                .allMatch(lease -> !lease.owner().isEmpty() && lease.heir().isEmpty());
    }

    private static void act(String instance, Spread spread, List<Standing> leases) {
        leases.replaceAll(lease -> {
            long worker = lease.worker();
            if (spread.claimed().contains(worker) && lease.owner().isEmpty()) {
                return standing(worker, instance, "", 0);
            }
            if (spread.asked().contains(worker) && lease.heir().isEmpty()) {
                return standing(worker, lease.owner(), instance, 0);
            }
            return spread.passed().contains(worker) ? standing(worker, lease.heir(), "", 0) : lease;
        });
    }
}
