package dev.weir.pipeline.processor;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.log.LogSink;
import dev.weir.pipeline.condition.Condition;
import dev.weir.pipeline.condition.Conditions;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.Part;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Repeats processors for as long as a condition holds. It pauses before every further turn, if only for no time, so a
 * loop that never ends keeps no thread and can be stopped.
 */
final class WhileProcessor implements Processor {
    private static final Duration SHORTEST_REST = Duration.ofMillis(10);
    private static final Duration LONGEST_REST = Duration.ofSeconds(5);

    /** From this turn on, a loop rests even if nothing fails, so that it does not take a whole core. */
    private static final int FREE_TURNS = 1000;

    private static final int FIRST_WARNED_FAILURES = 8;

    /** A loop after so many turns, of which the last so many ended with a failed message. */
    private record Progress(List<Part> batch, long turns, long failures, boolean goesOn) {}

    private final String pipeline;
    private final boolean atLeastOnce;
    private final int mostTurns;
    private final Condition condition;
    private final Processor body;

    WhileProcessor(Written settings) {
        Fields fields = settings.fields("the while processor", "at_least_once", "max_loops", "condition", "processors");
        this.pipeline = settings.reading().name();
        this.atLeastOnce = fields.or("at_least_once", false).flag();
        this.mostTurns = fields.or("max_loops", 0).whole(0, Integer.MAX_VALUE);
        this.condition = Conditions.read(fields.get("condition"));
        this.body = Processors.read(fields.orEmpty("processors"));
    }

    @Override
    public Uni<List<Part>> apply(List<Part> batch, Resources resources) {
        if (!atLeastOnce && !condition.holds(batch)) {
            return Uni.createFrom().item(batch);
        }
        AtomicReference<Progress> progress = new AtomicReference<>(new Progress(batch, 0, 0, true));
        return Multi.createBy()
                .repeating()
                .uni(() -> turn(requireNonNull(progress.get()), resources).invoke(progress::set))
                .whilst(Progress::goesOn)
                .collect()
                .last()
                .map(Progress::batch);
    }

    private Uni<Progress> turn(Progress before, Resources resources) {
        return (before.turns() == 0 ? Uni.createFrom().voidItem() : resources.pause(rest(before)))
                .chain(() -> body.apply(before.batch(), resources))
                .map(batch -> {
                    long turns = before.turns() + 1;
                    long failures = batch.stream().anyMatch(Part::hasFailed) ? before.failures() + 1 : 0;
                    return new Progress(
                            batch, turns, failures, !batch.isEmpty() && turns != mostTurns && condition.holds(batch));
                })
                .invoke(this::warnIfStuck);
    }

    private static Duration rest(Progress progress) {
        if (progress.failures() > 0) {
            return Resources.backOff(SHORTEST_REST, progress.failures() - 1, LONGEST_REST);
        }
        return progress.turns() < FREE_TURNS ? Duration.ZERO : SHORTEST_REST;
    }

    private void warnIfStuck(Progress progress) {
        boolean isLong = progress.failures() >= FIRST_WARNED_FAILURES || progress.turns() >= FREE_TURNS;
        if (progress.goesOn() && isLong && Long.bitCount(progress.turns()) == 1) {
            String cause = progress.batch().stream()
                    .flatMap(part -> part.error().stream())
                    .findFirst()
                    .orElse("its condition still holds");
            LogSink.log(
                    "WARN",
                    pipeline + " : a while processor has held a message for " + progress.turns() + " turns: " + cause);
        }
    }
}
