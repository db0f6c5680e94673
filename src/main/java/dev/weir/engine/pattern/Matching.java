package dev.weir.engine.pattern;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.pattern.PatternProgram.Stage;
import dev.weir.engine.pattern.PatternProgram.Step;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.plan.Input.Repeat;
import dev.weir.streamql.plan.StreamPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One instance of a pattern. An event first finds all the partial matches that it extends, and only then
 * moves them, so that it never takes part twice in one match.
 */
final class Matching {
    private final PatternProgram program;
    private final Operator next;
    private final Clock clock;
    private final MapState<Partial> partials;
    private final LongState serial;
    private final Waiting waiting;

    Matching(PatternProgram program, Scope scope, Operator next) {
        this.program = program;
        this.next = next;
        this.clock = scope.clock();
        this.waiting = new Waiting(program);
        this.serial = scope.number();
        Consumer<Partial> onTimer = this::onTimer;
        this.partials = scope.keyedMap((id, own) -> new Partial(program, (Long) requireNonNull(id), own, onTimer));
        scope.afterRestore(() -> partials.forEach((id, partial) -> {
            partial.rebuild();
            waiting.file(partial, Failures.REPEATED);
        }));
        scope.onStart(() -> {
            if (serial.get() == 0) {
                begin(0, null, 0);
            }
        });
    }

    /** The partial matches that an event meets, in order. Most events meet one or none, so they are chained and not listed. */
    private static final class Hits {
        @Nullable
        Partial first;

        @Nullable
        Partial last;

        void add(Partial partial) {
            if (last == null) {
                first = partial;
            } else {
                last.nextHit = partial;
            }
            last = partial;
        }

        @Nullable
        Partial take() {
            Partial taken = first;
            if (taken != null) {
                first = taken.nextHit;
                taken.nextHit = null;
            }
            return taken;
        }
    }

    /** The steps are those that read the event's stream, later stages first. */
    void arrive(Step[] steps, Event event) {
        StreamPlan stream = steps[0].plan().stream();
        Hits hits = new Hits();
        try {
            for (Step step : steps) {
                findHits(step, event, hits);
            }
        } catch (RuntimeException failure) {
            for (Partial partial = hits.take(); partial != null; partial = hits.take()) {
                partial.hits = null;
            }
            program.blame.on(stream, event);
            program.failures.report(event, failure);
            return;
        }
        if (hits.first == null && !program.plan.consecutive()) {
            return;
        }
        program.blame.on(stream, event);
        List<Partial> missed = program.plan.consecutive() ? missed() : List.of();
        for (Partial partial = hits.take(); partial != null; partial = hits.take()) {
            move(partial, event);
        }
        if (!missed.isEmpty()) {
            missed.forEach(partial -> abandon(partial, true));
        }
    }

    private void findHits(Step step, Event event, Hits hits) {
        Evaluator gate = step.gate();
        Object key = gate == null || gate.test(event) ? step.arrivingKey().of(event) : null;
        if (key == null) {
            return;
        }
        Partial only = program.plan.consecutive() ? foremost(step) : null;
        for (Partial partial : waiting.find(step, key)) {
            Step[] earlier = partial.hits;
            boolean free = earlier == null || sharesEvent(earlier[0], step);
            if (free
                    && (only == null || only == partial || partial.isHalfDone())
                    && meetsCondition(partial, step, event)) {
                partial.hits = earlier == null ? program.alone[step.number()] : new Step[] {earlier[0], step};
                if (earlier == null) {
                    hits.add(partial);
                }
            }
        }
    }

    private boolean meetsCondition(Partial partial, Step step, Event event) {
        Evaluator condition = step.condition();
        return condition == null
                || condition.test(partial.row(event.time()).with(program.steps.size(), event.values()));
    }

    /** The partial matches of a sequence that the arriving event breaks. */
    private List<Partial> missed() {
        List<Partial> missed = new ArrayList<>();
        partials.forEach((id, partial) -> {
            if (partial.hits == null && !outlivesAMiss(partial)) {
                missed.add(partial);
            }
        });
        return missed;
    }

    /** One event can be both sides of an AND, but is taken by only one side of an OR. */
    private boolean sharesEvent(Step first, Step second) {
        return first.stage() == second.stage() && (first.plan().absent() || program.stages[first.stage()].needsAll);
    }

    /** In a sequence each stage starts on one partial match: the one that has come furthest, and then the oldest. */
    private @Nullable Partial foremost(Step step) {
        List<Partial> there = new ArrayList<>();
        partials.forEach((id, partial) -> {
            if (partial.stage() <= step.stage() && step.stage() <= partial.reach() && !partial.isHalfDone()) {
                there.add(partial);
            }
        });
        return there.stream()
                .min(Comparator.comparingInt((Partial partial) -> -partial.stage())
                        .thenComparing(Partial.OLDEST_FIRST))
                .orElse(null);
    }

    /** In a sequence, an AND that has one of its sides waits for the other, and an absence at the start waits out its time. */
    private boolean outlivesAMiss(Partial partial) {
        return partial.isHalfDone()
                || (partial.reach() == 0 && program.stages[0].waits().findAny().isPresent());
    }

    private void move(Partial partial, Event event) {
        Step[] hit = requireNonNull(partial.hits);
        partial.hits = null;
        waiting.withdraw(partial);
        int reached = partial.reach();
        for (Step step : hit) {
            if (step.plan().absent()) {
                partial.markFailed(step);
            } else {
                partial.standAt(step.stage());
                partial.take(step, event);
                if (!step.isCounted()) {
                    partial.markDone(step);
                }
            }
        }
        judge(partial, hit[0].stage(), reached);
    }

    private void onTimer(Partial partial) {
        partial.blameLast(clock.now());
        waiting.withdraw(partial);
        if (partial.deadline() <= clock.now()) {
            abandon(partial, false);
            return;
        }
        int reached = partial.reach();
        for (Step side : program.stages[reached].sides) {
            if (partial.waitEnd(side) <= clock.now()) {
                partial.standAt(reached);
                partial.markDone(side);
            }
        }
        judge(partial, reached, reached);
    }

    /** Decides what becomes of a partial match after something has happened to it at a stage. */
    private void judge(Partial partial, int stage, int reachedBefore) {
        Stage judged = program.stages[stage];
        if (!judged.isCounted) {
            if (judged.isLost(partial.failedSides())) {
                abandon(partial, true);
                return;
            }
            if (judged.isMet(partial.doneSides())) {
                partial.standAt(stage + 1);
            }
        }
        int reach = partial.reach();
        if (reach != reachedBefore) {
            partial.beginReach(clock.now(), serial.add(1));
        }
        Repeat[] repeats = program.repeats;
        for (int i = 0; i < repeats.length; i++) {
            if (stage >= repeats[i].first() && reach > repeats[i].last()) {
                repeat(partial, i);
            }
        }
        settle(partial);
    }

    /** Puts a complete match out, and has any other wait. */
    private void settle(Partial partial) {
        int reach = partial.reach();
        if (reach == program.stages.length) {
            partials.remove(partial.id);
            next.endWith(partial.row(clock.now()));
            return;
        }
        long due = partial.deadline();
        for (Step side : program.stages[reach].sides) {
            due = Math.min(due, partial.waitEnd(side));
        }
        partial.timer.set(due);
        waiting.file(partial, program.failures);
    }

    /**
     * Drops a partial match. If it was within an {@code every}, that starts again, and so does a wait for an
     * absence at the very start.
     *
     * @param inTime false if it is too old, so that nothing it took is of any more use
     */
    private void abandon(Partial partial, boolean inTime) {
        waiting.withdraw(partial);
        partials.remove(partial.id);
        Repeat[] repeats = program.repeats;
        for (int i = 0; i < repeats.length; i++) {
            Repeat repeat = repeats[i];
            if (repeat.first() <= partial.reach()
                    && (inTime || !partial.tookBefore(repeat.first()))
                    && repeat(partial, i)) {
                return;
            }
        }
        if (inTime && partial.reach() == 0 && program.stages[0].waits().anyMatch(partial::hasFailed)) {
            begin(0, null, partial.repeated());
        }
    }

    /** Starts an {@code every} again, unless this partial match has done so already. */
    private boolean repeat(Partial partial, int index) {
        if ((partial.repeated() & (1L << index)) != 0) {
            return false;
        }
        partial.markRepeated(1L << index);
        int first = program.repeats[index].first();
        // The new one starts again only what lies ahead of it. The rest is the duty of the one that it came from.
        long others = 0;
        for (int i = 0; i < program.repeats.length; i++) {
            int start = program.repeats[i].first();
            others |= start < first || (start == first && i > index) ? 1L << i : 0;
        }
        begin(first, partial, others);
        return true;
    }

    private void begin(int stage, @Nullable Partial origin, long repeated) {
        long id = serial.add(1);
        Partial partial = partials.obtain(id);
        partial.standAt(stage);
        partial.markRepeated(repeated);
        partial.beginReach(clock.now(), id);
        if (origin != null) {
            partial.inherit(origin, stage);
        }
        if (partial.reach() == program.stages.length) {
            // All that is left is optional, so it would match at once, and for ever.
            partials.remove(id);
        } else {
            settle(partial);
        }
    }
}
