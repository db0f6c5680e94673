package dev.weir.function.geo;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.DoublesState;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.function.geo.Places.Operand;
import dev.weir.function.operator.Operands;
import dev.weir.function.operator.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;

/** The beacons that each recorder is in range of, and the position that they suggest. */
final class Beacons {
    static final int MOST_BEACONS = 1000;

    private static final long LIFETIME = Duration.ofMinutes(5).toMillis();
    private static final Set<String> PROXIMITIES = Set.of("ENTER", "RANGE", "EXIT");
    private static final String BAD_PROXIMITY = "sensor.proximity must be ENTER, RANGE or EXIT";
    private static final String BAD_WEIGHT = "sensor.weight must be above 0";
    private static final Outcome NOWHERE = Outcome.adding(null, null, false);

    record Call(
            Evaluator recorder,
            Operand<Coordinate> position,
            Evaluator proximity,
            Evaluator beacon,
            Evaluator weight,
            Evaluator timestamp) {}

    /** The pull is the vector from the Earth's centre towards the beacon, as long as its weight. */
    private record Beacon(DoublesState pull, LongState seen) {}

    private final Call call;
    private final MapState<MapState<Beacon>> recorders;

    Beacons(Scope scope, Call call) {
        this.call = call;
        this.recorders = scope.map(recorder -> recorder.map(beacon -> new Beacon(beacon.doubles(), beacon.number())));
    }

    static Call compile(Arguments arguments) {
        if (arguments.literal(3).isPresent()
                && !PROXIMITIES.contains(arguments.text(3).toUpperCase(Locale.ROOT))) {
            throw arguments.invalid(BAD_PROXIMITY);
        }
        if (arguments.literal(5).orElse(null) instanceof Double weight && weight <= 0) {
            throw arguments.invalid(BAD_WEIGHT);
        }
        return new Call(
                arguments.get(0),
                Places.position(arguments, 2, 1),
                arguments.get(3),
                arguments.get(4),
                arguments.get(5),
                arguments.get(6));
    }

    Outcome locate(Event event) {
        Object recorder = Operands.required(call.recorder(), event, "location.recorder");
        Object uuid = Operands.required(call.beacon(), event, "sensor.uuid");
        long timestamp = (Long) Operands.required(call.timestamp(), event, "timestamp");
        double[] pull = isExit(event) ? null : pull(event);

        MapState<Beacon> beacons = recorders.obtain(recorder);
        forgetSilent(beacons, timestamp);
        if (pull == null) {
            beacons.remove(uuid);
        } else if (beacons.size() == MOST_BEACONS && beacons.find(uuid) == null) {
            // It is still full, so nothing was forgotten and nothing has changed.
            throw new EventException("the recorder is already in range of " + MOST_BEACONS + " beacons");
        } else {
            Beacon beacon = beacons.obtain(uuid);
            beacon.pull().resize(pull.length);
            IntStream.range(0, pull.length).forEach(axis -> beacon.pull().set(axis, pull[axis]));
            beacon.seen().set(timestamp);
        }
        if (beacons.isEmpty()) {
            recorders.remove(recorder);
            return NOWHERE;
        }
        return average(beacons);
    }

    private boolean isExit(Event event) {
        String proximity = (String) Operands.required(call.proximity(), event, "sensor.proximity");
        if (!PROXIMITIES.contains(proximity.toUpperCase(Locale.ROOT))) {
            throw new EventException(BAD_PROXIMITY + ", but is " + Values.describe(proximity));
        }
        return proximity.equalsIgnoreCase("EXIT");
    }

    private double[] pull(Event event) {
        Coordinate position = call.position().required(event, "the location");
        double weight = Operands.measure(call.weight(), event, "sensor.weight");
        if (weight <= 0) {
            throw new EventException(BAD_WEIGHT);
        }
        double level = weight * Earth.cos(position.y);
        return new double[] {
            level * Earth.cos(position.x), level * Earth.sin(position.x), weight * Earth.sin(position.y)
        };
    }

    private static void forgetSilent(MapState<Beacon> beacons, long timestamp) {
        long oldest = Math.max(timestamp, Long.MIN_VALUE + LIFETIME) - LIFETIME;
        for (Object uuid : new ArrayList<>(beacons.keys())) {
            if (beacons.obtain(uuid).seen().get() < oldest) {
                beacons.remove(uuid);
            }
        }
    }

    private static Outcome average(MapState<Beacon> beacons) {
        double[] sum = new double[3];
        beacons.forEach((uuid, beacon) ->
                Arrays.setAll(sum, axis -> sum[axis] + beacon.pull().get(axis)));
        return Outcome.adding(
                Math.toDegrees(StrictMath.atan2(sum[2], StrictMath.hypot(sum[0], sum[1]))),
                Math.toDegrees(StrictMath.atan2(sum[1], sum[0])),
                true);
    }
}
