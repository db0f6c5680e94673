package dev.weir.function.geo;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;
import org.locationtech.jts.operation.relateng.TopologyPredicate;

/** A geometry, with the index that makes it quick to test many points against it. */
final class Shape {
    private final Geometry geometry;
    private @Nullable RelateNG indexed;

    Shape(Geometry geometry) {
        this.geometry = geometry;
    }

    static Shape at(Coordinate position) {
        return new Shape(Earth.SHAPES.createPoint(position));
    }

    /** The predicate must be new, since it keeps what it has seen. */
    boolean relates(TopologyPredicate predicate, Shape other) {
        if (!(other.geometry instanceof Point)) {
            return RelateNG.relate(geometry, other.geometry, predicate);
        }
        if (indexed == null) {
            indexed = RelateNG.prepare(geometry);
        }
        return indexed.evaluate(other.geometry, predicate);
    }

    boolean intersects(Shape other) {
        return relates(RelatePredicate.intersects(), other);
    }

    boolean isWithin(double metres, Shape other) {
        if (intersects(other)) {
            return true;
        }
        Coordinate[] ends = Earth.closestPoints(other.geometry, geometry);
        return Earth.distance(ends[0], ends[1]) <= metres;
    }

    Coordinate closestTo(Coordinate position) {
        Shape point = at(position);
        return intersects(point) ? position : Earth.closestPoints(point.geometry, geometry)[1];
    }
}
