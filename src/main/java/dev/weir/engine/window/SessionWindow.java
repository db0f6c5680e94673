package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.OrderedEvents;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Timer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * For each key, the events with no more than a gap between them. A session expires when the gap and the
 * latency have passed. Until then a late event can still join it, or join two into one.
 */
final class SessionWindow extends Window {
    private final Evaluator key;
    private final long gap;
    private final long latency;
    private final OrderedEvents events;

    /** By key, and then by the number of their first event. */
    private final MapState<MapState<Session>> sessions;

    SessionWindow(Site site, Evaluator key, long gap, long latency) {
        super(site);
        this.key = key;
        this.gap = gap;
        this.latency = latency;
        this.events = new OrderedEvents(site.scope());
        this.sessions = site.scope()
                .keyedMap((owner, scope) -> scope.keyedMap((number, own) -> new Session(owner, number, own)));
    }

    private final class Session {
        final @Nullable Object owner;
        final @Nullable Object number;
        final LongState first;
        final LongState last;
        final QueueState<Long> members;
        final Timer end;

        Session(@Nullable Object owner, @Nullable Object number, Scope scope) {
            this.owner = owner;
            this.number = number;
            this.first = scope.number();
            this.last = scope.number();
            this.members = scope.values();
            this.end = scope.timer(this::close);
        }

        void cover(long from, long to) {
            first.set(members.isEmpty() ? from : Math.min(first.get(), from));
            last.set(members.isEmpty() ? to : Math.max(last.get(), to));
            end.set(last.get() + gap + latency);
        }

        void close() {
            members.forEach(member -> expire(events.remove(member)));
            MapState<Session> siblings = sessions.obtain(owner);
            siblings.remove(number);
            if (siblings.isEmpty()) {
                sessions.remove(owner);
            }
            next.flush();
        }
    }

    @Override
    public void current(Event event) {
        Object[] values = read(event, key);
        if (values == null) {
            return;
        }
        long time = event.time();
        MapState<Session> own = sessions.obtain(values[0]);
        List<Session> touched = new ArrayList<>(2);
        own.forEach((number, session) -> {
            if (time >= session.first.get() - gap && time <= session.last.get() + gap) {
                touched.add(session);
            }
        });
        long number = events.add(event);
        Session session = touched.isEmpty() ? own.obtain(number) : touched.remove(0);
        for (Session merged : touched) {
            session.cover(merged.first.get(), merged.last.get());
            merged.members.forEach(session.members::add);
            own.remove(merged.number);
        }
        session.cover(time, time);
        session.members.add(number);
        admit(event);
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach((number, event) -> visitor.accept(event));
    }
}
