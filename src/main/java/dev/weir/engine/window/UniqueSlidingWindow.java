package dev.weir.engine.window;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Timer;
import dev.weir.engine.state.ValueState;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One event for each key, the first or the last, within limits of number and of time. */
final class UniqueSlidingWindow extends Window {
    record Setting(Evaluator key, boolean keepsFirst, int mostEvents, OptionalLong duration) {}

    private final Setting setting;

    /** A key whose event is replaced moves to the end, so the oldest event is always first. */
    private final MapState<ValueState<Event>> events;

    private final Timer expiry;

    UniqueSlidingWindow(Site site, Setting setting) {
        super(site);
        this.setting = setting;
        this.events = site.scope().map(Scope::event);
        this.expiry = site.scope().timer(this::expireOld);
    }

    @Override
    public void current(Event event) {
        Object[] values = read(event, setting.key());
        if (values == null) {
            return;
        }
        Object key = values[0];
        if (events.find(key) != null) {
            if (setting.keepsFirst()) {
                return;
            }
            expireKey(key);
        } else if (events.size() == setting.mostEvents()) {
            expireKey(events.firstKey());
        }
        events.obtain(key).set(setting.duration().isPresent() ? event.at(clock.now()) : event);
        expiry.set(nextExpiry());
        admit(event);
    }

    private Event held(@Nullable Object key) {
        return requireNonNull(events.obtain(key).get());
    }

    private void expireKey(@Nullable Object key) {
        expire(held(key));
        events.remove(key);
    }

    private long nextExpiry() {
        return events.isEmpty() || setting.duration().isEmpty()
                ? Clock.NEVER
                : held(events.firstKey()).time() + setting.duration().getAsLong();
    }

    private void expireOld() {
        while (nextExpiry() <= clock.now()) {
            expireKey(events.firstKey());
        }
        expiry.set(nextExpiry());
        next.flush();
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach((key, event) -> visitor.accept(requireNonNull(event.get())));
    }
}
