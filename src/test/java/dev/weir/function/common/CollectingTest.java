package dev.weir.function.common;

import static dev.weir.function.Examples.over;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.engine.library.Aggregator;
import dev.weir.engine.state.WorkerState;
import dev.weir.streamql.plan.Input.Expiry;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CollectingTest {
    private static final Collecting LIST =
            new Collecting("collect", 1, Arrays::asList, (items, settings) -> items, null);

    private final WorkerState state = new WorkerState();

    private static Object input(Object item) {
        return LIST.input(new Object[] {item});
    }

    @Test
    void keepsTheOrderOfArrivalAcrossARestoreWhenEventsLeaveInAnyOrder() {
        Aggregator before = LIST.aggregator(state.scope("query"), Expiry.ANY_ORDER);
        Stream.of("a", "b", null, "a", "c").forEach(item -> before.add(input(item)));
        byte[] snapshot = state.snapshot();
        Stream.of("b", "a", "never added").forEach(item -> before.remove(input(item)));

        WorkerState restored = new WorkerState();
        Aggregator after = LIST.aggregator(restored.scope("query"), Expiry.ANY_ORDER);
        restored.restore(List.of(snapshot, state.delta()));
        after.add(input("b"));
        assertThat(after.result()).isEqualTo(Arrays.asList(null, "a", "c", "b"));
        after.reset();
        assertThat(after.result()).isEqualTo(List.of());
    }

    @ParameterizedTest
    @EnumSource(Expiry.class)
    void storesOnlyWhatChanged(Expiry expiry) {
        Aggregator aggregator = LIST.aggregator(state.scope("query"), expiry);
        IntStream.range(0, 1000).forEach(item -> aggregator.add(input(item)));
        assertThat(state.delta().length).isGreaterThan(1000);
        aggregator.remove(input(0));
        aggregator.add(input(1000));
        assertThat(state.delta().length).isLessThan(100);
    }

    @Test
    void stopsGrowingAtTheLimitUntilItIsReset() {
        Aggregator aggregator = LIST.aggregator(state.scope("query"), Expiry.NEVER);
        Object large = input("a".repeat(9_000_000));
        aggregator.add(large);
        aggregator.add(large);
        state.delta();
        aggregator.add(large);
        assertThat(state.isChanged()).isFalse();
        assertThatThrownBy(aggregator::result)
                .hasMessageStartingWith("collect: the result would be larger than 16 MiB");
        aggregator.reset();
        aggregator.add(input(1));
        assertThat(aggregator.result()).isEqualTo(List.of(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"list:size(list:collect(x, true))", "map:size(map:collect('key', x))"})
    void doesNotGrowByWhatTheResultWouldLeaveOut(String size) {
        String large = "a".repeat(6_000_000);
        assertThat(over("string", size + " AS v", "", large, large, large, large)
                        .column("v"))
                .containsExactly(1, 1, 1, 1);
    }
}
