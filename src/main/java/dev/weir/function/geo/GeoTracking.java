package dev.weir.function.geo;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.function.geo.Places.FENCE;
import static dev.weir.function.geo.Places.GEOMETRY;
import static dev.weir.function.geo.Places.LATITUDE;
import static dev.weir.function.geo.Places.LONGITUDE;
import static dev.weir.function.geo.Places.RADIUS;
import static dev.weir.streamql.declaration.Signature.Trait.UNBOUNDED;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.function.geo.Places.Operand;
import dev.weir.function.operator.Operands;
import dev.weir.function.operator.StatefulFunction;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.function.Function;
import org.locationtech.jts.geom.Coordinate;

/** The declarations of the geo functions that follow objects from event to event. */
final class GeoTracking {
    private static final String CROSSES = "geo:crosses";
    private static final String STATIONARY = "geo:stationary";
    private static final String PROXIMITY = "geo:proximity";
    private static final String APPROXIMATE = "geo:locationApproximate";
    private static final Parameter ID = Parameter.of("id", Type.STRING);

    static final List<Definition> ALL = List.of(
            crosses("point", ID, LONGITUDE, LATITUDE, FENCE),
            crosses("geometry", ID, GEOMETRY, FENCE),
            stationary("", ID, LONGITUDE, LATITUDE, RADIUS),
            stationary(" Only places in the fence count.", ID, LONGITUDE, LATITUDE, FENCE, RADIUS),
            proximity("", ID, LONGITUDE, LATITUDE, RADIUS),
            proximity(" Only places in the fence count.", ID, LONGITUDE, LATITUDE, FENCE, RADIUS),
            declare(
                    APPROXIMATE,
                    "Adds the weighted mean position of the beacons that the recorder has met (ENTER or RANGE) in the last 5 minutes and not left (EXIT).")
                    .takes(
                            Parameter.of("location.recorder", Type.STRING),
                            LATITUDE,
                            LONGITUDE,
                            Parameter.of("sensor.proximity", Type.STRING),
                            Parameter.of("sensor.uuid", Type.STRING),
                            Parameter.of("sensor.weight", Type.DOUBLE),
                            Parameter.of("timestamp", Type.LONG))
                    .returns(Result.adding(
                            new Attribute("averagedLatitude", Type.DOUBLE),
                            new Attribute("averagedLongitude", Type.DOUBLE),
                            new Attribute("averageExist", Type.BOOL)))
                    .is(UNBOUNDED)
                    .stream(arguments -> {
                Beacons.Call call = Beacons.compile(arguments);
                return site -> new StatefulFunction(site, APPROXIMATE, 3, new Beacons(site.scope(), call)::locate);
            }));

    private GeoTracking() {}

    private static Definition crosses(String subject, Parameter... parameters) {
        return declare(
                CROSSES,
                "Passes on an event only when the object's " + subject
                        + " enters the fence (true) or leaves it (false).")
                .takes(parameters)
                .returns(Result.adding(new Attribute("crosses", Type.BOOL)))
                .is(UNBOUNDED)
                .stream(arguments -> {
            Operand<Shape> object = Places.shape(arguments, 1);
            Operand<Shape> fence = Places.shape(arguments, arguments.size() - 1);
            return site -> {
                Crossings crossings = new Crossings(site.scope());
                return new StatefulFunction(
                        site,
                        CROSSES,
                        1,
                        event -> crossings.move(
                                id(arguments, event),
                                fence.required(event, "the fence").intersects(object.required(event, "the location"))));
            };
        });
    }

    private static Definition stationary(String note, Parameter... parameters) {
        return declare(
                STATIONARY,
                "Passes on an event only when the object is first seen again within `radius` metres of where it was (true), or then moves away (false)."
                        + note)
                .takes(parameters)
                .returns(Result.adding(new Attribute("stationary", Type.BOOL)))
                .is(UNBOUNDED)
                .stream(arguments -> {
            Function<Event, Sighting> sighting = sighting(arguments);
            return site -> new StatefulFunction(site, STATIONARY, 1, sighting.andThen(new Stops(site.scope())::move));
        });
    }

    private static Definition proximity(String note, Parameter... parameters) {
        return declare(
                PROXIMITY,
                "Gives a row for each other object that this one comes within `radius` metres of (true), or then parts from (false)."
                        + note)
                .takes(parameters)
                .returns(Result.adding(
                        new Attribute("proximity", Type.BOOL), new Attribute("proximityWith", Type.STRING)))
                .is(UNBOUNDED)
                .stream(arguments -> {
            Function<Event, Sighting> sighting = sighting(arguments);
            return site ->
                    new StatefulFunction(site, PROXIMITY, 2, sighting.andThen(new Neighbours(site.scope())::move));
        });
    }

    private static Function<Event, Sighting> sighting(Arguments arguments) {
        Operand<Coordinate> position = Places.position(arguments, 1, 2);
        Operand<Shape> fence = arguments.type(3) == Type.STRING ? Places.shape(arguments, 3) : null;
        Operand<Double> radius = Places.radius(arguments, arguments.size() - 1);
        return event -> {
            Coordinate place = position.required(event, "the location");
            boolean counts = fence == null || fence.required(event, "the fence").intersects(Shape.at(place));
            return new Sighting(id(arguments, event), place, radius.required(event, "radius"), counts);
        };
    }

    private static String id(Arguments arguments, Event event) {
        return (String) Operands.required(arguments.get(0), event, "id");
    }
}
