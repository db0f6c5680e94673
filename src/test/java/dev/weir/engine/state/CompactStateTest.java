package dev.weir.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.SlotSet;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The compact primitives must behave, and be stored, just as the general ones that they stand in for. */
class CompactStateTest {
    /** A queue of events under the null key. */
    private static final class Sample {
        final WorkerState state = new WorkerState();
        final KeyedState<EventQueue> queues;

        Sample(boolean compact) {
            Scope scope = state.scope("q");
            this.queues = compact
                    ? scope.singletonMap((key, own) -> own.packedEvents(SlotSet.ALL))
                    : scope.keyedMap((key, own) -> EventQueue.of(own.events()));
        }

        /** Gives what it saw. */
        List<String> change(int step, long seed) {
            Random random = new Random(seed);
            List<String> seen = new ArrayList<>();
            if (random.nextInt(150) == 0) {
                queues.remove(null);
            } else if (random.nextInt(10) < (step / 300 % 2 == 0 ? 7 : 3)) {
                String text = "é".repeat(random.nextInt(2)) + "x".repeat(random.nextInt(9) == 0 ? 900 : 5);
                queues.obtain(null).add(new Event(random.nextLong(), new Object[] {text, null, random.nextDouble()}));
            } else if (!queues.obtain(null).isEmpty()) {
                seen.add(queues.obtain(null).firstTime() + " "
                        + queues.obtain(null).removeFirst());
            }
            if (step % 50 == 0) {
                queues.forEach((key, queue) -> queue.forEach(event -> seen.add(event.toString())));
            }
            return seen;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void theyGiveTheSameEventsAndWriteTheSameBytes(int seed) {
        Sample general = new Sample(false);
        Sample compact = new Sample(true);
        List<byte[]> checkpoints = new ArrayList<>();
        Random random = new Random(seed);
        for (int step = 0; step < 3000; step++) {
            long change = random.nextLong();
            assertThat(compact.change(step, change)).isEqualTo(general.change(step, change));
            int cut = random.nextInt(60);
            if (cut == 0) {
                checkpoints = new ArrayList<>(List.of(general.state.snapshot()));
                assertThat(compact.state.snapshot()).isEqualTo(checkpoints.get(0));
            } else if (cut < 8) {
                checkpoints.add(general.state.delta());
                assertThat(compact.state.delta()).isEqualTo(checkpoints.get(checkpoints.size() - 1));
            }
            if (cut < 2) {
                compact = new Sample(true);
                compact.state.restore(checkpoints);
            }
        }
    }

    @Test
    void aMapKeepsItsOrderThoughMostEntriesGoBeforeTheyAreWritten() {
        WorkerState state = new WorkerState();
        MapState<LongState> numbers = state.scope("q").map(Scope::number);
        for (int key = 999; key >= 0; key--) {
            numbers.obtain(key).set(key);
            if ((key + 3) % 100 != 0) {
                numbers.remove(key + 3);
            }
        }
        WorkerState restored = new WorkerState();
        MapState<LongState> read = restored.scope("q").map(Scope::number);
        restored.restore(List.of(state.delta()));
        assertThat(read.keys()).containsExactly(900, 800, 700, 600, 500, 400, 300, 200, 100, 2, 1, 0);
        assertThat(read.obtain(300).get()).isEqualTo(300);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 63, 64, 200})
    void textIsStoredAsItsUtf8WhateverItsLength(int length) {
        for (String end : List.of("", "\u007f", "\u0080", "Ā", "😀")) {
            String text = "x".repeat(length) + end;
            byte[] stored = new Encoder().value(text).toBytes();
            assertThat(stored)
                    .isEqualTo(new Encoder()
                            .number(Tags.UTF8)
                            .bytes(text.getBytes(UTF_8))
                            .toBytes());
            assertThat(new Decoder(stored).value()).isEqualTo(text);
        }
    }

    @Test
    void aNumberOfAnyLengthIsStoredSevenBitsToAByte() {
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            long number =
                    i < 256 ? (1L << i) * (i < 128 ? 1 : -1) - i / 64 % 2 : random.nextLong() >> random.nextInt(64);
            ByteArrayOutputStream expected = new ByteArrayOutputStream();
            long rest = (number << 1) ^ (number >> 63);
            for (; rest >>> 7 != 0; rest >>>= 7) {
                expected.write((int) (rest | 0x80));
            }
            expected.write((int) rest);
            assertThat(new Encoder().number(number).toBytes()).isEqualTo(expected.toByteArray());
            Decoder both = new Decoder(
                    new Encoder().number(number).real(-1).number(number).toBytes());
            assertThat(List.of(both.number(), both.real(), both.number())).containsExactly(number, -1.0, number);
        }
    }

    @Test
    void severalNumbersInOneCellAreReadAsSeparateOnesAndBack() {
        WorkerState apart = new WorkerState();
        Scope scope = apart.scope("q");
        List<LongState> separate = Stream.generate(scope::number).limit(5).toList();
        WorkerState together = new WorkerState();
        Scope other = together.scope("q");
        LongState before = other.number();
        NumbersState numbers = other.numbers(3);
        LongState after = other.number();

        separate.get(2).set(20);
        separate.get(4).set(40);
        together.restore(List.of(apart.delta()));
        assertThat(List.of(before.get(), numbers.get(0), numbers.get(1), numbers.get(2), after.get()))
                .containsExactly(0L, 0L, 20L, 0L, 40L);

        numbers.set(2, 30);
        after.set(41);
        apart.restore(List.of(together.delta()));
        assertThat(separate).extracting(LongState::get).containsExactly(0L, 0L, 20L, 30L, 41L);
        assertThat(together.snapshot()).isEqualTo(apart.snapshot());
    }

    @Test
    void anEventLeavesWithOnlyTheSlotsAskedForButIsListedWhole() {
        EventQueue queue = new WorkerState().scope("q").packedEvents(SlotSet.of(IntStream.of(6)));
        Object[] values = {"text", 1, 2L, 3f, 4.0, List.of("é"), "kept", true};
        queue.add(new Event(1, values));
        queue.add(new Event(2, values));
        assertThat(queue.removeFirst().values()).containsExactly(null, null, null, null, null, null, "kept", null);
        List<Object[]> left = new ArrayList<>();
        queue.forEach(event -> left.add(event.values()));
        assertThat(left).containsExactly(values);
    }

    @Test
    void dataThatIsCutShortIsRefused() {
        byte[] stored = new Encoder()
                .values(new Object[] {"text", 0.5, Long.MAX_VALUE, BigInteger.TEN})
                .toBytes();
        for (int length = 0; length < stored.length; length++) {
            Decoder decoder = new Decoder(Arrays.copyOf(stored, length));
            assertThatThrownBy(decoder::values).hasMessage("stored data is damaged: it ends too soon");
        }
    }
}
