package dev.weir.function.reorder;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Relay;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Timer;
import dev.weir.engine.state.ValueState;
import dev.weir.function.operator.NamedFailures;
import dev.weir.function.operator.Operands;
import dev.weir.function.operator.Outcome;
import dev.weir.function.operator.Outcomes;
import java.util.OptionalLong;

/**
 * Holds events, and passes them on in the order of their timestamps, each as a batch of its own. An event
 * is late if one with a greater timestamp has already been passed on.
 */
final class Reordering extends Relay {
    /** One wild timestamp can make the slack endless. Past this many events, the earliest are passed on. */
    static final int MOST_HELD = 100_000;

    record Rules(String name, Evaluator timestamp, OptionalLong timeout, long mostSlack, boolean discardsLate) {}

    /** The events that share a timestamp, in the order of their arrival. */
    private final class Moment {
        final LongState timestamp;
        final QueueState<Event> events;
        final Timer timeout;

        Moment(Scope scope) {
            this.timestamp = scope.number();
            this.events = scope.events();
            this.timeout = scope.timer(() -> releaseThrough(timestamp.get()));
        }
    }

    private final Rules rules;
    private final Slack slack;
    private final Clock clock;
    private final Failures failures;
    private final MapState<Moment> held;
    private final LongState heldCount;
    private final ValueState<Long> greatest;
    private final ValueState<Long> released;
    private final Outcomes outcomes;

    Reordering(Site site, Rules rules, Slack slack) {
        super(site.next());
        this.rules = rules;
        this.slack = slack;
        this.clock = site.scope().clock();
        this.failures = new NamedFailures(rules.name(), site.failures());
        this.held = site.scope().sortedMap(Values::compare, Moment::new);
        this.heldCount = site.scope().number();
        this.greatest = site.scope().value();
        this.released = site.scope().value();
        this.outcomes = new Outcomes(site, 0);
    }

    @Override
    public void current(Event event) {
        long timestamp;
        long front;
        try {
            timestamp = timestamp(event);
            front = Math.max(timestamp, requireNonNullElse(greatest.get(), timestamp));
            slack.observe(event, gap(timestamp, front));
        } catch (RuntimeException failure) {
            failures.report(event, failure);
            outcomes.remember(event, Outcome.DROPPED);
            return;
        }
        greatest.set(front);
        boolean late = timestamp < requireNonNullElse(released.get(), timestamp);
        outcomes.remember(event, late && rules.discardsLate() ? Outcome.DROPPED : Outcome.PASSED);
        if (!late) {
            hold(timestamp, event);
        } else if (!rules.discardsLate()) {
            pass(event);
        }
        long wait = Math.min(slack.length(), rules.mostSlack());
        while (!held.isEmpty() && (gap(earliest(), front) >= wait || heldCount.get() > MOST_HELD)) {
            releaseThrough(earliest());
        }
    }

    /** An event must have been current before it expires, so one that is still held is released first. */
    @Override
    public void expired(Event event) {
        if (outcomes.recall(event).equals(Outcome.DROPPED)) {
            return;
        }
        long timestamp;
        try {
            timestamp = timestamp(event);
        } catch (RuntimeException failure) {
            Failures.REPEATED.report(event, failure);
            return;
        }
        releaseThrough(timestamp);
        next.expired(event);
    }

    @Override
    public void reset() {
        releaseThrough(Long.MAX_VALUE);
        outcomes.clear();
        next.reset();
    }

    private long timestamp(Event event) {
        return (Long) Operands.required(rules.timestamp(), event, "timestamp");
    }

    private void hold(long timestamp, Event event) {
        Moment moment = held.obtain(timestamp);
        if (moment.events.isEmpty()) {
            moment.timestamp.set(timestamp);
            rules.timeout().ifPresent(timeout -> moment.timeout.set(clock.now() + timeout));
        }
        moment.events.add(event);
        heldCount.add(1);
    }

    private long earliest() {
        return (Long) requireNonNull(held.firstKey());
    }

    private void releaseThrough(long last) {
        while (!held.isEmpty() && earliest() <= last) {
            long timestamp = earliest();
            QueueState<Event> events = held.obtain(timestamp).events;
            held.remove(timestamp);
            heldCount.add(-events.size());
            released.set(timestamp);
            events.forEach(this::pass);
        }
    }

    private void pass(Event event) {
        next.current(event);
        next.flush();
    }

    /** The difference, or the greatest long if it would overflow. */
    private static long gap(long earlier, long later) {
        return later - earlier < 0 ? Long.MAX_VALUE : later - earlier;
    }
}
