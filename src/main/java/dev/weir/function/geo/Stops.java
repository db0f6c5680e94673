package dev.weir.function.geo;

import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import dev.weir.function.operator.Outcome;

/** Where each object last moved to, and whether it has been seen to stay there. */
final class Stops {
    private record Stop(StoredPosition anchor, ValueState<Boolean> stays) {}

    private final MapState<Stop> stops;

    Stops(Scope scope) {
        this.stops = scope.map(entry -> new Stop(new StoredPosition(entry), entry.value()));
    }

    Outcome move(Sighting sighting) {
        Stop stop = stops.find(sighting.id());
        boolean stayed = stop != null && Boolean.TRUE.equals(stop.stays().get());
        boolean stays = stop != null
                && sighting.isInFence()
                && Earth.isWithin(stop.anchor().get(), sighting.position(), sighting.radius());
        if (!sighting.isInFence()) {
            stops.remove(sighting.id());
        } else if (!stays) {
            stops.obtain(sighting.id()).anchor().set(sighting.position());
        }
        if (stays == stayed) {
            return Outcome.DROPPED;
        }
        if (sighting.isInFence()) {
            stops.obtain(sighting.id()).stays().set(stays);
        }
        return Outcome.adding(stays);
    }
}
