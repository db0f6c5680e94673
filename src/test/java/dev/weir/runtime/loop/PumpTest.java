package dev.weir.runtime.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.store.StoreException;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PumpTest {
    private final AtomicInteger steps = new AtomicInteger();

    @Test
    void outlastsManyRestsThatAreOverAtOnce() {
        Pump pump = new Pump("test", () -> Uni.createFrom().item(Duration.ofNanos(steps.incrementAndGet() % 2000 + 1)));
        pump.start();
        await().atMost(Duration.ofMinutes(1)).until(() -> steps.get() > 20_000);
        pump.stop().await().atMost(Duration.ofMinutes(1));
    }

    @Test
    void aWakeUpDuringAStepBringsAnotherAndStoppingEndsThem() {
        CompletableFuture<Duration> firstStep = new CompletableFuture<>();
        Pump pump = new Pump(
                "test",
                () -> steps.incrementAndGet() == 1
                        ? Uni.createFrom().completionStage(firstStep)
                        : Uni.createFrom().item(Duration.ofDays(1)));
        pump.start();
        pump.wake();
        firstStep.complete(Duration.ofDays(1));
        assertThat(steps).hasValue(2);

        pump.stop().await().atMost(Duration.ofMinutes(1));
        pump.wake();
        assertThat(steps).hasValue(2);
    }

    @Test
    void aStepThatFailsIsTriedAgain() {
        Pump pump = new Pump("test", () -> {
            if (steps.incrementAndGet() < 3) {
                throw new StoreException("not yet");
            }
            return Uni.createFrom().item(Duration.ofDays(1));
        });
        pump.start();
        await().until(() -> steps.get() == 3);
        pump.stop().await().atMost(Duration.ofMinutes(1));
    }
}
