package dev.weir.function.geo;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.function.geo.Places.FENCE;
import static dev.weir.function.geo.Places.GEOMETRY;
import static dev.weir.function.geo.Places.LATITUDE;
import static dev.weir.function.geo.Places.LONGITUDE;
import static dev.weir.function.geo.Places.RADIUS;

import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.function.geo.Places.Operand;
import dev.weir.function.operator.StatelessFunction;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.operation.relateng.RelatePredicate;
import org.locationtech.jts.operation.relateng.TopologyPredicate;

/** The geo namespace. The functions that follow objects from event to event are in {@link GeoTracking}. */
public final class GeoFunctions {
    private static final String CLOSEST_POINTS = "geo:closestPoints";

    private static final List<Definition> MEASURES = List.of(
            declare(
                            "geo:distance",
                            "The metres between two places along the great circle. Each latitude comes before its longitude.")
                    .takes(
                            Parameter.of("location1.latitude", Type.DOUBLE),
                            Parameter.of("location1.longitude", Type.DOUBLE),
                            Parameter.of("location2.latitude", Type.DOUBLE),
                            Parameter.of("location2.longitude", Type.DOUBLE))
                    .returns(Type.DOUBLE)
                    .scalar(GeoFunctions::distance),
            declare("geo:withinDistance", "Whether the point is at most `radius` metres from the fence.")
                    .takes(LONGITUDE, LATITUDE, FENCE, RADIUS)
                    .returns(Type.BOOL)
                    .scalar(GeoFunctions::withinDistance),
            declare("geo:withinDistance", "Whether any of the geometry is at most `radius` metres from the fence.")
                    .takes(GEOMETRY, FENCE, RADIUS)
                    .returns(Type.BOOL)
                    .scalar(GeoFunctions::withinDistance),
            declare(
                    CLOSEST_POINTS,
                    "Adds the point itself as `1From2`, and the fence's closest point to it as `2From1`.")
                    .takes(LONGITUDE, LATITUDE, FENCE)
                    .returns(Result.adding(
                            new Attribute("closestPointOf1From2Latitude", Type.DOUBLE),
                            new Attribute("closestPointOf1From2Longitude", Type.DOUBLE),
                            new Attribute("closestPointOf2From1Latitude", Type.DOUBLE),
                            new Attribute("closestPointOf2From1Longitude", Type.DOUBLE)))
                    .stream(GeoFunctions::closestPoints));

    public static final List<Definition> ALL = Stream.of(
                    relation("contains", "lies within the fence, and not only on its edge", RelatePredicate::contains),
                    relation("intersects", "has any point in common with the fence", RelatePredicate::intersects),
                    relation("disjoint", "has no point in common with the fence", RelatePredicate::disjoint),
                    relation(
                            "touches", "meets the fence only where one of them has its edge", RelatePredicate::touches),
                    relation(
                            "overlaps",
                            "has the fence's dimension and shares part of it, while neither holds the other",
                            RelatePredicate::overlaps),
                    relation("equals", "covers exactly the same points as the fence", RelatePredicate::equalsTopo),
                    MEASURES,
                    GeoTracking.ALL)
            .flatMap(List::stream)
            .toList();

    private GeoFunctions() {}

    private static List<Definition> relation(String name, String meaning, Supplier<TopologyPredicate> predicate) {
        Function<Arguments, Evaluator> factory = arguments -> {
            Operand<Shape> subject = Places.shape(arguments, 0);
            Operand<Shape> fence = Places.shape(arguments, arguments.size() - 1);
            return event -> {
                Shape inner = subject.of(event);
                Shape outer = fence.of(event);
                return (inner == null || outer == null) ? null : outer.relates(predicate.get(), inner);
            };
        };
        return List.of(
                declare("geo:" + name, "Whether the point " + meaning + ".")
                        .takes(LONGITUDE, LATITUDE, FENCE)
                        .returns(Type.BOOL)
                        .scalar(factory),
                declare("geo:" + name, "Whether the geometry " + meaning + ".")
                        .takes(GEOMETRY, FENCE)
                        .returns(Type.BOOL)
                        .scalar(factory));
    }

    private static Evaluator distance(Arguments arguments) {
        Operand<Coordinate> first = Places.position(arguments, 1, 0);
        Operand<Coordinate> second = Places.position(arguments, 3, 2);
        return event -> {
            Coordinate from = first.of(event);
            Coordinate to = second.of(event);
            return from == null || to == null ? null : Earth.distance(from, to);
        };
    }

    private static Evaluator withinDistance(Arguments arguments) {
        Operand<Shape> subject = Places.shape(arguments, 0);
        Operand<Shape> fence = Places.shape(arguments, arguments.size() - 2);
        Operand<Double> radius = Places.radius(arguments, arguments.size() - 1);
        return event -> {
            Shape inner = subject.of(event);
            Shape outer = fence.of(event);
            Double metres = radius.of(event);
            return (inner == null || outer == null || metres == null) ? null : outer.isWithin(metres, inner);
        };
    }

    private static Function<Site, Operator> closestPoints(Arguments arguments) {
        Operand<Coordinate> position = Places.position(arguments, 0, 1);
        Operand<Shape> fence = Places.shape(arguments, 2);
        return site -> StatelessFunction.adding(site, CLOSEST_POINTS, event -> {
            Coordinate from = position.of(event);
            Shape shape = fence.of(event);
            if (from == null || shape == null) {
                return new Object[4];
            }
            Coordinate to = shape.closestTo(from);
            return new Object[] {from.y, from.x, to.y, to.x};
        });
    }
}
