package dev.weir.function.geo;

import static dev.weir.function.Refusals.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weir.testing.Run;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeoFunctionsTest {
    private static final double DEGREE = 6_371_000 * Math.PI / 180;
    private static final String FENCE = box(0, 0, 2, 2);

    static String box(double west, double south, double east, double north) {
        return "\"{'type':'Polygon','coordinates':["
                + List.of(
                        List.of(west, south),
                        List.of(west, north),
                        List.of(east, north),
                        List.of(east, south),
                        List.of(west, south))
                + "]}\"";
    }

    private static List<String> relationsThatHold(String operands) {
        return Stream.of("contains", "intersects", "disjoint", "touches", "overlaps", "equals")
                .filter(name -> (Boolean) Run.evaluate("geo:" + name + "(" + operands + ")"))
                .toList();
    }

    private static String refused(String expression) {
        return refusal("CREATE STREAM S (n int); INSERT INTO Out SELECT " + expression + " AS value FROM S");
    }

    @Test
    void relatesAPointToAFence() {
        assertThat(relationsThatHold("1, 1, " + FENCE)).containsExactly("contains", "intersects");
        assertThat(relationsThatHold("2, 1, " + FENCE)).containsExactly("intersects", "touches");
        assertThat(relationsThatHold("3, 1, " + FENCE)).containsExactly("disjoint");
        assertThat(relationsThatHold("3, 1, '{\"type\":\"Point\",\"coordinates\":[3,1,50]}'"))
                .containsExactly("contains", "intersects", "equals");
    }

    @Test
    void relatesAGeometryToAFence() {
        assertThat(relationsThatHold(box(0.5, 0.5, 1, 1) + "," + FENCE)).containsExactly("contains", "intersects");
        assertThat(relationsThatHold(box(-1, -1, 3, 3) + "," + FENCE)).containsExactly("intersects");
        assertThat(relationsThatHold(box(1, 1, 3, 3) + "," + FENCE)).containsExactly("intersects", "overlaps");
        assertThat(relationsThatHold(box(2, 0, 3, 1) + "," + FENCE)).containsExactly("intersects", "touches");
        assertThat(relationsThatHold(box(5, 5, 6, 6) + "," + FENCE)).containsExactly("disjoint");
        assertThat(relationsThatHold(box(2, 2, 0, 0) + "," + FENCE))
                .containsExactly("contains", "intersects", "equals");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'type':'MultiPoint','coordinates':[[9,9],[1,1]]}",
                "{'type':'LineString','coordinates':[[0,0],[2,2]]}",
                "{'type':'MultiLineString','coordinates':[[[8,8],[9,9]],[[0,0],[2,2]]]}",
                "{'type':'Polygon','coordinates':[[[0,0],[9,0],[9,9],[0,9],[0,0]],[[4,4],[6,4],[6,6],[4,6],[4,4]]]}",
                "{'type':'MultiPolygon','coordinates':[[[[8,8],[9,8],[9,9],[8,8]]],[[[0,0],[3,0],[0,3],[0,0]]]]}",
                "{'type':'GeometryCollection','geometries':[{'type':'Circle','radius':0,'coordinates':[1,1]}]}",
                "{'type':'FeatureCollection','features':[{'type':'Feature','properties':{\"a\":\"Jo's\",'b':'\"x\\''},'geometry':{'type':'Point','coordinates':[1,1]}}]}"
            })
    void readsEachKindOfGeometry(String fence) {
        Run run = Run.of(
                "CREATE STREAM S (at double, fence string); INSERT INTO Out SELECT geo:contains(at, at, fence) AS value FROM S");
        assertThat(run.send("S", 1.0, fence).send("S", 5.0, fence).column("value"))
                .containsExactly(true, false);
    }

    @Test
    void aCircleIsRoundOnTheGround() {
        // At 60 degrees north, a degree of longitude is 55.6 km.
        String circle = "\"{'type':'Circle','radius':60000,'coordinates':[179.5,60]}\"";
        assertThat(Stream.of("178.5, 60", "-179.5, 60", "178.3, 60", "179.5, 60.5", "179.5, 60.6")
                        .map(point -> Run.evaluate("geo:contains(" + point + ", " + circle + ")")))
                .containsExactly(true, true, false, true, false);
        assertThat(Run.evaluate("geo:contains(\"{'type': 'Circle', 'radius': 110575, 'coordinates':[1.5, 1.5]}\", "
                        + box(0, 0, 3, 4) + ")"))
                .isEqualTo(true);
    }

    @ParameterizedTest
    @CsvSource({
        "'0, 0, 1, 0', 1",
        "'0, 179.5, 0, -179.5', 1",
        "'60, 0, 60, 180', 60",
        "'0, 0, 45, 90', 90",
        "'10, 20, -10, -160', 180"
    })
    void measuresAlongTheGreatCircle(String places, double degrees) {
        assertThat((Double) Run.evaluate("geo:distance(" + places + ")")).isCloseTo(degrees * DEGREE, within(0.5));
    }

    @Test
    void withinDistanceIsInMetresAtAnyLatitude() {
        String north = box(0, 59, 2, 61);
        assertThat(Stream.of(
                                "1, 3, " + FENCE + ", 111200",
                                "1, 3, " + FENCE + ", 111190",
                                "3, 60, " + north + ", 55700",
                                "3, 60, " + north + ", 55500",
                                box(0, 3, 1, 4) + ", " + FENCE + ", 111200",
                                box(0, 3, 1, 4) + ", " + FENCE + ", 111190",
                                "-179.5, 0, " + box(170, -1, 179.5, 1) + ", 111200",
                                "1, 1, " + FENCE + ", 0")
                        .map(operands -> Run.evaluate("geo:withinDistance(" + operands + ")")))
                .containsExactly(true, false, true, false, true, false, true, true);
    }

    @Test
    void findsTheClosestPointOfTheFence() {
        Run run = Run.of(
                "CREATE STREAM S (lon double, lat double); INSERT INTO Out SELECT * FROM S#geo:closestPoints(lon, lat, "
                        + FENCE + ")");
        run.send("S", 0.5, 1.5).send("S", 5.0, 0.0).send("S", -4.0, -3.0).send("S", null, 1.0);
        assertThat(run.rows())
                .containsExactly(
                        "0.5,1.5,1.5,0.5,1.5,0.5",
                        "5.0,0.0,0.0,5.0,0.0,2.0",
                        "-4.0,-3.0,-3.0,-4.0,0.0,0.0",
                        "null,1.0,null,null,null,null");
    }

    @Test
    void givesNullForNull() {
        assertThat(Stream.of(
                                "distance(1, noDouble, 1, 1)",
                                "contains(1, 1, noString)",
                                "touches(noString, " + FENCE + ")",
                                "withinDistance(1, 1, " + FENCE + ", noDouble)")
                        .map(call -> Run.evaluate("geo:" + call)))
                .containsExactly(null, null, null, null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'type':                                                           | malformed JSON
            [1, 2]                                                             | a geometry must be an object with a 'type'
            {'type':'Blob'}                                                    | is not a type of geometry
            {'type':'Point','coordinates':[1]}                                 | a position must be [longitude, latitude]
            {'type':'Point','coordinates':[1,91]}                              | a latitude must be from -90 to 90
            {'type':'Polygon','coordinates':[]}                                | must be an array that is not empty
            {'type':'LineString','coordinates':[[1,1]]}                        | a line needs at least 2 positions
            {'type':'Polygon','coordinates':[[[0,0],[1,0],[1,1],[0,1]]]}       | must end where it starts
            {'type':'Polygon','coordinates':[[[0,0],[2,2],[2,0],[0,2],[0,0]]]} | self-intersection at [1.0,1.0]
            {'type':'Circle','coordinates':[0,0]}                              | a Circle needs a 'radius'
            {'type':'Circle','radius':200000,'coordinates':[0,89]}             | a Circle must not reach a pole
            """)
    void aBadGeometryIsRefusedAsAConstantAndFailsAsAnEvent(String geometry, String problem) {
        assertThat(refused("geo:contains(1, 1, \"" + geometry + "\")")).contains(problem);
        Run run = Run.of(
                "CREATE STREAM S (fence string); INSERT INTO Out SELECT geo:contains(1, 1, fence) AS value FROM S");
        assertThat(run.send("S", geometry).failures())
                .singleElement()
                .asString()
                .contains(problem);
    }

    @Test
    void refusesConstantsOutOfRange() {
        assertThat(refused("geo:distance(0, 181, 0, 0)")).contains("a longitude must be from -180 to 180");
        assertThat(refused("geo:withinDistance(0, 0, " + FENCE + ", -1)"))
                .contains("a radius must be 0 metres or more");
    }

    @Test
    void limitsTheSizeOfAGeometry() {
        IntFunction<String> points =
                count -> "{'type':'MultiPoint','coordinates':" + Collections.nCopies(count, "[1,1]") + "}";
        Run run = Run.of(
                "CREATE STREAM S (fence string); INSERT INTO Out SELECT geo:contains(1, 1, fence) AS value FROM S");
        assertThat(run.send("S", points.apply(1001))
                        .send("S", points.apply(1000))
                        .rows())
                .containsExactly("true");
        assertThat(run.failures()).containsExactly("geo:contains: the geometry has more than 1000 positions");
        assertThat(refused("geo:contains(1, 1, \"" + points.apply(20_001) + "\")"))
                .contains("more than 20000 positions");
    }
}
