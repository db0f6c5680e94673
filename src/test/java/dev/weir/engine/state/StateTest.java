package dev.weir.engine.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StateTest {
    private record Part(QueueState<Object> queue, LongState number, Timer timer) {}

    /** Every primitive, nested. */
    private static final class Sample {
        final WorkerState state = new WorkerState();
        final List<String> fired = new ArrayList<>();
        final MapState<Part> parts = state.scope("q")
                .keyedMap((key, scope) -> new Part(
                        scope.values(),
                        scope.number(),
                        scope.timer(() -> fired.add(key + "@" + state.clock().now()))));

        void change(Random random) {
            Object key = random.nextInt(8) == 0 ? null : List.of(random.nextInt(3), "k");
            int action = random.nextInt(12);
            if (action == 0) {
                parts.remove(key);
                return;
            }
            Part part = parts.obtain(key);
            switch (action) {
                case 1, 2 -> part.timer().set(state.clock().now() + random.nextInt(4));
                case 3 -> state.clock().advanceTo(state.clock().now() + 1, () -> {});
                case 4 -> part.number().add(random.nextLong());
                case 5 ->
                    IntStream.range(0, Math.min(3, part.queue().size()))
                            .forEach(i -> part.queue().removeFirst());
                case 6 ->
                    IntStream.range(0, Math.min(2, part.queue().size()))
                            .forEach(i -> part.queue().removeLast());
                default -> part.queue().add(random.nextInt());
            }
        }

        String describe() {
            List<Object> content = new ArrayList<>();
            parts.forEach((key, part) -> {
                content.addAll(
                        Arrays.asList(key, part.number().get(), part.timer().due()));
                part.queue().forEach(content::add);
            });
            return content.toString();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void stateThatIsRestoredAtRandomStaysEqualToStateThatNeverWas(int seed) {
        Sample straight = new Sample();
        Sample restored = new Sample();
        List<byte[]> checkpoints = new ArrayList<>();
        List<String> fired = new ArrayList<>();
        Stream.of(straight, restored).forEach(sample -> sample.state.clock().advanceTo(0, () -> {}));
        Random cuts = new Random(seed);
        Random first = new Random(-seed);
        Random second = new Random(-seed);
        for (int step = 0; step < 3000; step++) {
            straight.change(first);
            restored.change(second);
            int cut = cuts.nextInt(40);
            if (cut == 0) {
                checkpoints = new ArrayList<>(List.of(restored.state.snapshot()));
            } else if (cut < 6) {
                checkpoints.add(restored.state.delta());
            }
            if (cut < 3) {
                fired.addAll(restored.fired);
                restored = new Sample();
                restored.state.restore(checkpoints);
            }
            assertThat(restored.describe()).isEqualTo(straight.describe());
        }
        fired.addAll(restored.fired);
        assertThat(fired).hasSizeGreaterThan(100).isEqualTo(straight.fired);
    }

    @Test
    void aDeltaFollowsTheChangeAndNotTheState() {
        Sample sample = new Sample();
        IntStream.range(0, 100_000)
                .forEach(i -> sample.parts.obtain(i % 1000).queue().add(i));
        assertThat(sample.state.delta().length).isGreaterThan(300_000);
        assertThat(sample.state.isChanged()).isFalse();

        sample.parts.obtain(5).queue().removeFirst();
        sample.parts.obtain(5).queue().add(1);
        sample.parts.remove(6);
        assertThat(sample.state.delta().length).isLessThan(40);
    }

    @Test
    void everyValueComesBackAsItWas() {
        Object[] values = {
            null,
            true,
            false,
            Integer.MIN_VALUE,
            Long.MIN_VALUE,
            -0.0,
            Double.NaN,
            0.1f,
            "",
            "é😀\0",
            "half \uD800",
            BigInteger.TEN.pow(30).negate(),
            new BigDecimal("1.10E-400"),
            List.of(1, List.of(2L)),
            Set.of("s"),
            Map.of(1, Map.of("k", 2.0))
        };
        assertThat(new Decoder(new Encoder().values(values).toBytes()).values()).containsExactly(values);
    }

    @Test
    void stateFromANewerFormatIsRefused() {
        assertThatThrownBy(() -> new Sample()
                        .state.restore(List.of(new Encoder().number(2).toBytes())))
                .hasMessageContaining("needs a newer release");
    }
}
