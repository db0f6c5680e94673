package dev.weir.engine.pattern;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.Event;
import dev.weir.engine.pattern.PatternProgram.Stage;
import dev.weir.engine.pattern.PatternProgram.Step;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.NumbersState;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Timer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A match in progress. It stands at a stage, and may reach further: a count that has its minimum, or an
 * optional stage, lets an event of the next stage move it on. Its sides are those of the stage it reaches.
 */
final class Partial {
    static final Comparator<Partial> OLDEST_FIRST = Comparator.comparingLong(Partial::order);

    private static final int FAILED = 2;

    // The places of its numbers.
    private static final int ORDER = 0;
    private static final int STAGE = 1;
    private static final int REPEATED = 2;
    private static final int REACHED_AT = 3;

    /** For each side, a bit if it is done, and two places on a bit if it has failed. */
    private static final int SIDES = 4;

    /** Boxed, since it is the key of a map. */
    final Long id;

    final Timer timer;

    /** Where it is filed, if anywhere. */
    Waiting.@Nullable Place places;

    /** The steps that the arriving event meets, between finding that and moving it. */
    Step @Nullable [] hits;

    /** The next partial match that the same event meets, for as long. */
    @Nullable
    Partial nextHit;

    private final PatternProgram program;
    private final NumbersState numbers;

    /** Each is a step's number and then the event's values. */
    private final QueueState<Event> taken;

    /** The same events, as the pattern's row. For each step it has null, its one event, or a list if the step is counted. */
    private final @Nullable Object[] captures;

    Partial(PatternProgram program, Long id, Scope scope, Consumer<Partial> onTimer) {
        this.program = program;
        this.id = id;
        this.numbers = scope.numbers(SIDES + 1);
        this.taken = scope.events();
        this.timer = scope.timer(() -> onTimer.accept(this));
        this.captures = new Object[program.steps.size()];
    }

    private long order() {
        return numbers.get(ORDER);
    }

    int stage() {
        return (int) numbers.get(STAGE);
    }

    void standAt(int stage) {
        numbers.set(STAGE, stage);
    }

    /** A bit for each {@code every} that this match has already started again. */
    long repeated() {
        return numbers.get(REPEATED);
    }

    void markRepeated(long bits) {
        numbers.set(REPEATED, repeated() | bits);
    }

    void rebuild() {
        taken.forEach(event -> capture(stepOf(event), event));
    }

    void take(Step step, Event event) {
        @Nullable Object[] values = new Object[1 + event.values().length];
        values[0] = step.number();
        event.copyTo(values, 1);
        keep(step, new Event(event.time(), values));
    }

    /** Takes over what the other took before a stage. */
    void inherit(Partial other, int beforeStage) {
        other.taken.forEach(event -> {
            if (stepOf(event).stage() < beforeStage) {
                keep(stepOf(event), event);
            }
        });
    }

    private void keep(Step step, Event event) {
        taken.add(event);
        capture(step, event);
    }

    private void capture(Step step, Event event) {
        if (!step.isCounted()) {
            captures[step.number()] = event;
            return;
        }
        if (count(step) == 0) {
            captures[step.number()] = new ArrayList<Event>();
        }
        captured(step).add(event);
    }

    @SuppressWarnings("unchecked")
    private List<Event> captured(Step counted) {
        return (List<Event>) requireNonNullElse(captures[counted.number()], List.of());
    }

    private Step stepOf(Event event) {
        return program.steps.get((Integer) requireNonNull(event.get(0)));
    }

    /** It changes when the match takes another event. */
    Event row(long time) {
        return new Event(time, captures);
    }

    boolean tookBefore(int laterStage) {
        return !taken.isEmpty() && stepOf(taken.first()).stage() < laterStage;
    }

    /** Blames the last event that it took, or else an empty one. */
    void blameLast(long now) {
        Step step = taken.isEmpty() ? program.steps.get(0) : stepOf(taken.last());
        int width = step.plan().stream().attributes().size();
        program.blame.on(
                step.plan().stream(),
                taken.isEmpty()
                        ? new Event(now, new Object[width])
                        : new Event(now, Arrays.copyOfRange(taken.last().values(), 1, width + 1)));
    }

    private int count(Step counted) {
        return captured(counted).size();
    }

    /** The last stage that it listens on. Past the pattern's last, it is complete. */
    int reach() {
        int reach = stage();
        while (reach < program.stages.length && hasItsLeast(program.stages[reach])) {
            reach++;
        }
        return reach;
    }

    private boolean hasItsLeast(Stage at) {
        return at.isCounted && count(at.sides[0]) >= at.sides[0].plan().least();
    }

    /** Starts the stage that it has come to reach. */
    void beginReach(long now, long newOrder) {
        numbers.set(REACHED_AT, now);
        numbers.set(SIDES, 0);
        numbers.set(ORDER, newOrder);
    }

    boolean listensTo(Step step) {
        return step.isCounted() ? count(step) < step.plan().most() : ((doneSides() | failedSides()) & step.bit()) == 0;
    }

    long doneSides() {
        return numbers.get(SIDES) & ((1L << FAILED) - 1);
    }

    long failedSides() {
        return numbers.get(SIDES) >>> FAILED;
    }

    /** Whether it has one side of an AND. */
    boolean isHalfDone() {
        return doneSides() != 0;
    }

    boolean hasFailed(Step step) {
        return (failedSides() & step.bit()) != 0;
    }

    void markDone(Step step) {
        numbers.set(SIDES, numbers.get(SIDES) | step.bit());
    }

    void markFailed(Step step) {
        numbers.set(SIDES, numbers.get(SIDES) | (step.bit() << FAILED));
    }

    /** When the absence that this step waits for will have lasted long enough. */
    long waitEnd(Step step) {
        return step.plan().waiting().isPresent() && listensTo(step)
                ? numbers.get(REACHED_AT) + step.plan().waiting().getAsLong()
                : Clock.NEVER;
    }

    /** The first time at which it is too old to complete. */
    long deadline() {
        OptionalLong within = program.plan.within();
        return within.isEmpty() || taken.isEmpty() ? Clock.NEVER : taken.first().time() + within.getAsLong() + 1;
    }
}
