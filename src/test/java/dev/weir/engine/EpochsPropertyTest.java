package dev.weir.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.state.WorkerState;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.TestLine;
import dev.weir.runtime.trial.Trial;
import dev.weir.testing.RandomWorkers;
import dev.weir.testing.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EpochsPropertyTest {
    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("workers", 300));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyWayOfCuttingTheInputGivesTheSameRows(int seed) {
        Random random = new Random(seed * 7919L);
        RandomWorkers maker = new RandomWorkers(random);
        Worker worker = Run.compile(maker.worker());
        List<TestLine> lines = maker.input(45);

        List<String> straight = run(worker, lines, () -> false, () -> false, random);
        assertThat(straight).isNotEmpty();
        assertThat(run(worker, lines, () -> true, () -> true, random))
                .as(worker.source().text())
                .isEqualTo(straight);
        assertThat(run(worker, lines, () -> random.nextInt(3) == 0, random::nextBoolean, random))
                .as(worker.source().text())
                .isEqualTo(straight);
    }

    /** The rows in order, and then the failures, whose order no one is promised. */
    private static List<String> run(
            Worker worker, List<TestLine> lines, BooleanSupplier endsEpoch, BooleanSupplier restores, Random random) {
        List<String> rows = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        List<byte[]> checkpoints = new ArrayList<>();
        Trial trial =
                Trial.inMemory(worker, row -> rows.add(row.asTestLine()), failure -> failures.add(failure.describe()));
        for (TestLine line : lines) {
            trial.play(line);
            if (endsEpoch.getAsBoolean()) {
                trial.engine().settle();
                WorkerState state = trial.engine().state();
                if (random.nextInt(6) == 0) {
                    checkpoints = new ArrayList<>(List.of(state.snapshot()));
                } else if (state.isChanged()) {
                    checkpoints.add(state.delta());
                }
                if (restores.getAsBoolean()) {
                    trial.restart(checkpoints);
                }
            }
        }
        trial.engine().settle();
        return Stream.concat(rows.stream(), failures.stream().sorted()).toList();
    }
}
