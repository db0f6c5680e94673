package dev.weir.engine.state;

/** Runs an action on a schedule, from when its scope starts. Firings that were missed collapse into one. */
public final class Ticker {
    /** Even a virtual clock skips ahead when one move would fire more often than this. */
    private static final int MOST_CATCHING_UP = 100_000;

    private final Clock clock;
    private final Schedule schedule;
    private final Runnable action;
    private final Timer timer;

    private Ticker(Scope scope, Schedule schedule, Runnable action) {
        this.clock = scope.clock();
        this.schedule = schedule;
        this.action = action;
        this.timer = scope.timer(this::fire);
        timer.repeats = true;
    }

    public static void declare(Scope scope, Schedule schedule, Runnable action) {
        scope.onStart(new Ticker(scope, schedule, action)::start);
    }

    private void start() {
        if (!timer.isSet()) {
            timer.set(schedule.after(clock.now(), clock.now()));
        }
    }

    private void fire() {
        long now = clock.now();
        long next = schedule.after(now, now);
        boolean skips = next <= clock.target()
                && (clock.missesTime() || (clock.target() - now) / (next - now) > MOST_CATCHING_UP);
        timer.set(skips ? schedule.after(now, clock.target()) : next);
        action.run();
    }
}
