package dev.weir.function.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Site;
import dev.weir.engine.window.Windows;
import dev.weir.function.LibraryRun;
import dev.weir.function.core.CoreAggregates;
import dev.weir.function.reorder.ReorderFunctions;
import dev.weir.function.streamingml.LearningFunctions;
import dev.weir.function.unique.UniqueFunctions;
import dev.weir.testing.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StatefulFunctionTest {
    /** The library, with each stream function told that its events will expire. */
    private static final List<Definition> AFTER_A_WINDOW = Stream.of(
                    CoreAggregates.ALL, Windows.ALL, UniqueFunctions.ALL, ReorderFunctions.ALL, LearningFunctions.ALL)
            .flatMap(List::stream)
            .map(StatefulFunctionTest::expiring)
            .toList();

    private static Definition expiring(Definition definition) {
        if (!(definition instanceof Definition.OfStream function)) {
            return definition;
        }
        return new Definition.OfStream(
                function.signature(),
                arguments -> function.factory()
                        .apply(arguments)
                        .compose(site ->
                                new Site(site.scope(), site.next(), site.failures(), Set.of(Site.Need.EXPIRY))));
    }

    private static LibraryRun run(String select, String function, long... values) {
        LibraryRun run = new LibraryRun(
                AFTER_A_WINDOW,
                "CREATE STREAM S (n long); INSERT INTO Out SELECT " + select
                        + " AS value FROM S WINDOW SLIDING_LENGTH(2) #" + function);
        Arrays.stream(values).forEach(value -> run.send(value).restart());
        return run;
    }

    @Test
    void anEventThatWasDroppedDoesNotExpire() {
        assertThat(run("sum(n)", "unique:deduplicate(n, 1 min)", 1, 1, 10, 100, 1000)
                        .rows())
                .containsExactly("1", "10", "110", "1100");
    }

    @Test
    void anEventExpiresWithTheValuesThatItWasGiven() {
        // The centroid goes 0, 4, 6, 7.
        assertThat(run("sum(closestCentroidCoordinate1)", "streamingml:kMeansIncremental(1, 0.5, n)", 0, 8, 8, 8)
                        .rows())
                .containsExactly("0.0", "4.0", "10.0", "13.0");
    }

    @Test
    void aHeldEventIsReleasedBeforeItExpiresAndADiscardedOneNeverExpires() {
        // 1 is discarded and makes the slack 99. 101 and 102 are held until they leave the window.
        assertThat(run("sum(n)", "reorder:kslack(n, true)", 100, 1, 101, 102, 103, 104)
                        .rows())
                .containsExactly("100", "101", "102");
    }

    @Test
    void learnsNothingFromExpiredEvents() {
        Run run = Run.of("""
                CREATE STREAM S (n long);
                INSERT ALL EVENTS INTO Out SELECT n, closestCentroidCoordinate1 AS centre
                FROM S WINDOW SLIDING_LENGTH(1) #streamingml:kMeansIncremental(1, 0.5, n)""");
        run.send("S", 0L).send("S", 8L).send("S", 16L);
        assertThat(run.column("n")).containsExactly(0L, 0L, 8L, 8L, 16L);
        assertThat(run.column("centre")).elements(0, 2, 4).containsExactly(0.0, 4.0, 10.0);
    }
}
