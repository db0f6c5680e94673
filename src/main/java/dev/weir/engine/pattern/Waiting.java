package dev.weir.engine.pattern;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.expression.Buckets;
import dev.weir.engine.pattern.PatternProgram.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For each step, the partial matches that listen to it, by the key that an event must have. It is rebuilt on restore. */
final class Waiting {
    private static final Partial[] NONE = {};

    /** The places under one key of one step. */
    private static final class Chain implements Buckets.Bucket {
        @Nullable
        Place newest;

        @Override
        public boolean isEmpty() {
            return newest == null;
        }
    }

    /** A partial match under one key of one step. Those of a key are chained, newest first. */
    static final class Place {
        private final Partial partial;
        private final Buckets<Chain> index;
        private final Chain chain;

        /** The same match's place at another step. */
        private final @Nullable Place other;

        private @Nullable Place newer;
        private @Nullable Place older;

        private Place(Partial partial, Buckets<Chain> index, Object key) {
            this.partial = partial;
            this.index = index;
            this.chain = index.forAdding(key);
            this.other = partial.places;
        }

        private void link() {
            older = chain.newest;
            chain.newest = this;
            if (older != null) {
                older.newer = this;
            }
        }

        private void unlink() {
            if (older != null) {
                older.newer = newer;
            }
            if (newer != null) {
                newer.older = older;
            } else {
                chain.newest = older;
            }
            index.removed();
        }
    }

    private final PatternProgram program;
    private final List<Buckets<Chain>> byStep = new ArrayList<>();

    Waiting(PatternProgram program) {
        this.program = program;
        program.steps.forEach(step -> byStep.add(new Buckets<>(Chain::new)));
    }

    /** Oldest first. */
    Partial[] find(Step step, Object key) {
        Chain chain = byStep.get(step.number()).find(key);
        Place newest = chain == null ? null : chain.newest;
        if (newest == null || newest.older == null) {
            return newest == null ? NONE : new Partial[] {newest.partial};
        }
        int count = 0;
        for (Place place = newest; place != null; place = place.older) {
            count++;
        }
        // They were mostly filed oldest first, which leaves the sort nothing to move.
        Partial[] found = new Partial[count];
        for (Place place = newest; place != null; place = place.older) {
            found[--count] = place.partial;
        }
        Arrays.sort(found, Partial.OLDEST_FIRST);
        return found;
    }

    /** A partial match whose key fails to compute, or is null, can match no event there. */
    void file(Partial partial, Failures failures) {
        Event row = partial.row(0);
        int last = Math.min(partial.reach(), program.stages.length - 1);
        for (int stage = partial.stage(); stage <= last; stage++) {
            for (Step step : program.stages[stage].sides) {
                try {
                    Object key = partial.listensTo(step) ? step.waitingKey().of(row) : null;
                    if (key != null) {
                        partial.places = new Place(partial, byStep.get(step.number()), key);
                        partial.places.link();
                    }
                } catch (RuntimeException failure) {
                    failures.report(row, failure);
                }
            }
        }
    }

    /** Must come before any change to the partial match. */
    void withdraw(Partial partial) {
        for (Place place = partial.places; place != null; place = place.other) {
            place.unlink();
        }
        partial.places = null;
    }
}
