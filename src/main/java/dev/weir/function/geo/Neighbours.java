package dev.weir.function.geo;

import dev.weir.engine.event.EventException;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.function.operator.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where each object is, and which others it is near. Each event looks at all objects, so their number is limited. */
final class Neighbours {
    static final int MOST_OBJECTS = 100_000;
    static final int MOST_NEIGHBOURS = 1000;

    private record Tracked(StoredPosition position, MapState<Boolean> near) {}

    private final MapState<Tracked> objects;

    Neighbours(Scope scope) {
        this.objects = scope.map(entry -> new Tracked(new StoredPosition(entry), entry.map(unused -> true)));
    }

    /** The partings, and then the meetings. */
    Outcome move(Sighting sighting) {
        String id = sighting.id();
        if (sighting.isInFence() && objects.size() == MOST_OBJECTS && objects.find(id) == null) {
            throw new EventException("it already follows " + MOST_OBJECTS + " objects");
        }
        Set<@Nullable Object> near = sighting.isInFence() ? near(sighting) : Set.of();
        Tracked moved = objects.obtain(id);
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (Object other : new ArrayList<>(moved.near().keys())) {
            if (!near.contains(other)) {
                moved.near().remove(other);
                objects.obtain(other).near().remove(id);
                rows.add(Arrays.asList(false, other));
            }
        }
        for (Object other : near) {
            if (moved.near().find(other) == null) {
                moved.near().obtain(other);
                objects.obtain(other).near().obtain(id);
                rows.add(Arrays.asList(true, other));
            }
        }
        if (sighting.isInFence()) {
            moved.position().set(sighting.position());
        } else {
            objects.remove(id);
        }
        return new Outcome(rows);
    }

    private Set<@Nullable Object> near(Sighting sighting) {
        Set<@Nullable Object> near = new LinkedHashSet<>();
        objects.forEach((id, other) -> {
            if (!sighting.id().equals(id)
                    && Earth.isWithin(other.position().get(), sighting.position(), sighting.radius())) {
                near.add(id);
            }
        });
        if (near.size() > MOST_NEIGHBOURS) {
            throw new EventException("more than " + MOST_NEIGHBOURS + " objects are within the radius");
        }
        return near;
    }
}
