package dev.weir.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.query.Failure;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.EmittedRow;
import dev.weir.runtime.trial.Expectations;
import dev.weir.runtime.trial.TestLine;
import dev.weir.runtime.trial.Trial;
import dev.weir.testing.Cases;
import dev.weir.testing.Cases.Case;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConformanceTest {
    static List<Case> cases() {
        return Stream.concat(
                        Cases.under(Cases.ROOT).stream(), Cases.under(Cases.ROOT.resolveSibling("probed")).stream())
                .toList();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void givesTheRecordedRows(Case recorded) {
        check(recorded, trial -> {});
    }

    @ParameterizedTest
    @MethodSource("cases")
    void givesThemWhenRestoredFromDeltasAfterEveryLine(Case recorded) {
        List<byte[]> deltas = new ArrayList<>();
        check(recorded, trial -> {
            trial.engine().settle();
            deltas.add(trial.engine().state().delta());
            trial.restart(deltas);
        });
    }

    @ParameterizedTest
    @MethodSource("cases")
    void givesThemWhenRestoredFromASnapshotAfterEveryLine(Case recorded) {
        check(recorded, trial -> {
            trial.engine().settle();
            trial.restart(List.of(trial.engine().state().snapshot()));
        });
    }

    private static void check(Case recorded, Consumer<Trial> afterEachLine) {
        Worker worker = recorded.worker();
        List<TestLine> lines = recorded.lines();
        List<EmittedRow> rows = new ArrayList<>();
        List<Failure> failures = new ArrayList<>();
        Trial trial = Trial.inMemory(worker, rows::add, failures::add);
        for (TestLine line : lines) {
            trial.play(line);
            afterEachLine.accept(trial);
        }
        assertThat(failures).isEmpty();
        assertThat(Expectations.firstDifference(worker.plan(), lines, rows)).isEmpty();
    }
}
