package dev.weir.function.geo;

import static dev.weir.function.geo.Earth.SHAPES;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Reads GeoJSON, whose strings may be in single quotes. It adds the type Circle, with a radius in metres. */
final class GeoJson {
    private final int mostPositions;
    private int positions;

    private GeoJson(int mostPositions) {
        this.mostPositions = mostPositions;
    }

    /** A valid geometry that is not empty. Otherwise it throws {@link EventException}. */
    static Geometry read(String text, int mostPositions) {
        Geometry geometry = new GeoJson(mostPositions).geometry(Json.parse(doubleQuoted(text)));
        TopologyValidationError flaw = new IsValidOp(geometry).getValidationError();
        if (flaw != null) {
            throw new EventException(
                    "the geometry is not valid: " + flaw.getMessage().toLowerCase(Locale.ROOT) + " at "
                            + Json.text(List.of(flaw.getCoordinate().x, flaw.getCoordinate().y)));
        }
        return geometry;
    }

    private static String doubleQuoted(String text) {
        StringBuilder json = new StringBuilder(text.length());
        char quote = 0;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next == '\\' && i + 1 < text.length()) {
                i++;
                json.append(text.charAt(i) == '\'' ? "" : "\\").append(text.charAt(i));
            } else if (quote == 0 ? next == '\'' || next == '"' : next == quote) {
                quote = quote == 0 ? next : 0;
                json.append('"');
            } else {
                json.append(next == '"' ? "\\" : "").append(next);
            }
        }
        return json.toString();
    }

    private Geometry geometry(@Nullable Object value) {
        if (!(value instanceof Map<?, ?> fields) || !(fields.get("type") instanceof String type)) {
            throw new EventException("a geometry must be an object with a 'type'");
        }
        Object coordinates = fields.get("coordinates");
        return switch (type) {
            case "Point" -> SHAPES.createPoint(position(coordinates));
            case "MultiPoint" -> SHAPES.createMultiPointFromCoords(positions(coordinates, 1, "a MultiPoint"));
            case "LineString" -> line(coordinates);
            case "MultiLineString" ->
                SHAPES.createMultiLineString(
                        items(coordinates, "coordinates").map(this::line).toArray(LineString[]::new));
            case "Polygon" -> polygon(coordinates);
            case "MultiPolygon" ->
                SHAPES.createMultiPolygon(
                        items(coordinates, "coordinates").map(this::polygon).toArray(Polygon[]::new));
            case "Circle" -> circle(position(coordinates), fields.get("radius"));
            case "GeometryCollection" -> collection(items(fields.get("geometries"), "geometries"));
            case "Feature" -> geometry(fields.get("geometry"));
            case "FeatureCollection" -> collection(items(fields.get("features"), "features"));
            default -> throw new EventException(Values.describe(type) + " is not a type of geometry");
        };
    }

    private Geometry collection(Stream<?> members) {
        return SHAPES.createGeometryCollection(members.map(this::geometry).toArray(Geometry[]::new));
    }

    private Geometry circle(Coordinate centre, @Nullable Object radius) {
        if (!(radius instanceof Number metres)) {
            throw new EventException("a Circle needs a 'radius' in metres");
        }
        Geometry circle = Earth.circle(centre, metres.doubleValue());
        count(circle.getNumPoints());
        return circle;
    }

    private LineString line(@Nullable Object coordinates) {
        return SHAPES.createLineString(positions(coordinates, 2, "a line"));
    }

    private Polygon polygon(@Nullable Object coordinates) {
        LinearRing[] rings = items(coordinates, "coordinates").map(this::ring).toArray(LinearRing[]::new);
        return SHAPES.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length));
    }

    private LinearRing ring(@Nullable Object coordinates) {
        Coordinate[] ring = positions(coordinates, 4, "a polygon's ring");
        if (!ring[0].equals2D(ring[ring.length - 1])) {
            throw new EventException("a polygon's ring must end where it starts");
        }
        return SHAPES.createLinearRing(ring);
    }

    private Coordinate[] positions(@Nullable Object coordinates, int least, String owner) {
        Coordinate[] read =
                items(coordinates, "coordinates").map(this::position).toArray(Coordinate[]::new);
        if (read.length < least) {
            throw new EventException(owner + " needs at least " + least + " positions");
        }
        return read;
    }

    private Coordinate position(@Nullable Object value) {
        count(1);
        if (value instanceof List<?> parts
                && parts.size() >= 2
                && parts.get(0) instanceof Number longitude
                && parts.get(1) instanceof Number latitude) {
            return Earth.position(longitude.doubleValue(), latitude.doubleValue());
        }
        throw new EventException("a position must be [longitude, latitude]");
    }

    private void count(int more) {
        positions += more;
        if (positions > mostPositions) {
            throw new EventException("the geometry has more than " + mostPositions + " positions");
        }
    }

    private static Stream<?> items(@Nullable Object value, String field) {
        if (value instanceof List<?> items && !items.isEmpty()) {
            return items.stream();
        }
        throw new EventException("'" + field + "' must be an array that is not empty");
    }
}
