package dev.weir.function.geo;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.distance.DistanceOp;

/** Positions and distances on a sphere. A coordinate's x is its longitude and its y its latitude, in degrees. */
final class Earth {
    static final GeometryFactory SHAPES = new GeometryFactory();

    private static final double RADIUS = 6_371_000;
    private static final int CIRCLE_CORNERS = 128;

    private Earth() {}

    /** Fails the event if there is no such place. */
    static Coordinate position(double longitude, double latitude) {
        if (Double.isNaN(longitude) || Math.abs(longitude) > 180) {
            throw new EventException("a longitude must be from -180 to 180, but this is " + Values.text(longitude));
        }
        if (Double.isNaN(latitude) || Math.abs(latitude) > 90) {
            throw new EventException("a latitude must be from -90 to 90, but this is " + Values.text(latitude));
        }
        return new Coordinate(longitude, latitude);
    }

    /** Fails the event unless the metres can be a radius. */
    static double radius(double metres) {
        if (Double.isNaN(metres) || metres < 0) {
            throw new EventException("a radius must be 0 metres or more, but this is " + Values.text(metres));
        }
        return metres;
    }

    /** Metres along the great circle, by the haversine formula. */
    static double distance(Coordinate from, Coordinate to) {
        double north = sin((to.y - from.y) / 2);
        double east = sin((to.x - from.x) / 2);
        double haversine = north * north + cos(from.y) * cos(to.y) * east * east;
        return 2 * RADIUS * StrictMath.asin(Math.sqrt(Math.min(1, haversine)));
    }

    static boolean isWithin(Coordinate from, Coordinate to, double metres) {
        // Latitude alone rules most places out. The extra metre keeps rounding from ruling out too many.
        return Math.toRadians(Math.abs(to.y - from.y)) * RADIUS <= metres + 1 && distance(from, to) <= metres;
    }

    /**
     * The point of each geometry that is closest to the other. They are found on a map that is true to
     * scale at the first geometry, so they are less exact the further the two are apart.
     */
    static Coordinate[] closestPoints(Geometry first, Geometry second) {
        Envelope around = first.getEnvelopeInternal();
        double scale = Math.max(cos(around.centre().y), 1e-6);
        Geometry mapped = AffineTransformation.scaleInstance(scale, 1).transform(second);
        Envelope both = second.getEnvelopeInternal();
        both.expandToInclude(around);
        IntStream turns = both.getWidth() > 180 ? IntStream.of(0, -360, 360) : IntStream.of(0);
        return turns.mapToObj(turn -> {
                    Geometry moved = AffineTransformation.translationInstance(turn, 0)
                            .scale(scale, 1)
                            .transform(first);
                    Coordinate[] ends = DistanceOp.nearestPoints(moved, mapped);
                    return new Coordinate[] {
                        new Coordinate(ends[0].x / scale - turn, ends[0].y),
                        new Coordinate(ends[1].x / scale, ends[1].y)
                    };
                })
                .min(Comparator.comparingDouble(ends -> distance(ends[0], ends[1])))
                .orElseThrow();
    }

    /** A polygon whose corners are so many metres from the centre. It is cut in two where it spans the 180th meridian. */
    static Geometry circle(Coordinate centre, double metres) {
        double arc = Math.toDegrees(radius(metres) / RADIUS);
        if (Math.abs(centre.y) + arc >= 90) {
            throw new EventException("a Circle must not reach a pole");
        }
        if (metres == 0) {
            return SHAPES.createPoint(centre);
        }
        Coordinate[] ring = new Coordinate[CIRCLE_CORNERS + 1];
        Arrays.setAll(ring, i -> travel(centre, arc, 360.0 * (i % CIRCLE_CORNERS) / CIRCLE_CORNERS));
        Geometry circle = SHAPES.createPolygon(ring);
        Envelope world = new Envelope(-180, 180, -90, 90);
        if (world.covers(circle.getEnvelopeInternal())) {
            return circle;
        }
        Geometry otherSide = AffineTransformation.translationInstance(centre.x > 0 ? -360 : 360, 0)
                .transform(circle);
        return circle.union(otherSide).intersection(SHAPES.toGeometry(world));
    }

    private static Coordinate travel(Coordinate from, double arc, double bearing) {
        double height = sin(from.y) * cos(arc) + cos(from.y) * sin(arc) * cos(bearing);
        double east = StrictMath.atan2(sin(bearing) * sin(arc) * cos(from.y), cos(arc) - sin(from.y) * height);
        return new Coordinate(from.x + Math.toDegrees(east), Math.toDegrees(StrictMath.asin(height)));
    }

    static double sin(double degrees) {
        return StrictMath.sin(Math.toRadians(degrees));
    }

    static double cos(double degrees) {
        return StrictMath.cos(Math.toRadians(degrees));
    }
}
