package dev.weir.function.geo;

import static dev.weir.function.Refusals.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weir.function.LibraryRun;
import dev.weir.testing.Run;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GeoTrackingTest {
    private static final String FENCE = GeoFunctionsTest.box(0, -1, 2, 1);
    private static final String BEACONS = """
            CREATE STREAM S (id string, lat double, lon double, action string, uuid string, weight double, t long);
            INSERT INTO Out SELECT averagedLatitude, averagedLongitude, averageExist
            FROM S#geo:locationApproximate(id, lat, lon, action, uuid, weight, t)""";

    /** Objects on the equator, where a degree is 111 km. */
    private static String worker(String added, String call) {
        return "CREATE STREAM S (id string, lon double); INSERT INTO Out SELECT id, lon, " + added + " FROM S#geo:"
                + call;
    }

    @Test
    void reportsEachObjectAsItEntersAndLeaves() {
        Run run = Run.of(worker("crosses", "crosses(id, lon, 0, " + FENCE + ")"));
        run.send("S", "a", -1.0)
                .send("S", "a", 1.0)
                .send("S", "b", 1.0)
                .send("S", "a", 2.0)
                .send("S", "a", 3.0)
                .send("S", "a", 4.0);
        assertThat(run.rows()).containsExactly("a,1.0,true", "b,1.0,true", "a,3.0,false");
    }

    @Test
    void aGeometryCrossesOnceAnyOfItIsInside() {
        Run run =
                Run.of("CREATE STREAM S (shape string); INSERT INTO Out SELECT crosses FROM S#geo:crosses('a', shape, "
                        + FENCE + ")");
        run.send("S", "{'type':'LineString','coordinates':[[-5,0],[1,0]]}")
                .send("S", "{'type':'Point','coordinates':[5,0]}");
        assertThat(run.column("crosses")).containsExactly(true, false);
    }

    @Test
    void aBadEventLeavesTheObjectWhereItWas() {
        Run run = Run.of(worker("crosses", "crosses(id, lon, 0, " + FENCE + ")"));
        run.send("S", "a", 1.0)
                .send("S", "a", null)
                .send("S", null, 1.0)
                .send("S", "a", 200.0)
                .send("S", "a", 1.5);
        assertThat(run.rows()).containsExactly("a,1.0,true");
        assertThat(run.failures())
                .containsExactly(
                        "geo:crosses: the location is null",
                        "geo:crosses: id is null",
                        "geo:crosses: a longitude must be from -180 to 180, but this is 200.0");
    }

    @Test
    void anObjectIsStationaryUntilItDriftsFromWhereItStopped() {
        Run run = Run.of(worker("stationary", "stationary(id, lon, 0, 112000)"));
        DoubleStream.of(10, 20, 20.5, 21, 21.5, 22).forEach(lon -> run.send("S", "a", lon));
        assertThat(run.rows()).containsExactly("a,20.5,true", "a,21.5,false", "a,22.0,true");
    }

    @Test
    void anObjectIsStationaryOnlyInTheFence() {
        Run run = Run.of(worker("stationary", "stationary(id, lon, 0, " + FENCE + ", 112000)"));
        DoubleStream.of(2.2, 2.1, 1.9, 1.8, 2.1, 2.1).forEach(lon -> run.send("S", "a", lon));
        assertThat(run.rows()).containsExactly("a,1.8,true", "a,2.1,false");
    }

    @Test
    void reportsEachMeetingAndParting() {
        Run run = Run.of(worker("proximity, proximityWith", "proximity(id, lon, 0, 112000)"));
        run.send("S", "a", 0.0)
                .send("S", "b", 1.5)
                .send("S", "c", 0.75)
                .send("S", "c", 0.8)
                .send("S", "a", -1.0)
                .send("S", "b", -1.5);
        assertThat(run.rows())
                .containsExactly("c,0.75,true,a", "c,0.75,true,b", "a,-1.0,false,c", "b,-1.5,false,c", "b,-1.5,true,a");
    }

    @Test
    void objectsMeetOnlyInTheFence() {
        Run run = Run.of(worker("proximity, proximityWith", "proximity(id, lon, 0, " + FENCE + ", 112000)"));
        run.send("S", "a", 2.1)
                .send("S", "b", 1.9)
                .send("S", "a", 1.8)
                .send("S", "b", 2.1)
                .send("S", "a", 1.9);
        assertThat(run.rows()).containsExactly("a,1.8,true,b", "b,2.1,false,a");
    }

    @Test
    void limitsTheNeighboursOfOneEvent() {
        LibraryRun run = new LibraryRun(GeoFunctions.ALL, """
                CREATE STREAM S (id string, lat double, radius double);
                INSERT INTO Out SELECT proximityWith FROM S#geo:proximity(id, 0, lat, radius)""");
        IntStream.rangeClosed(0, Neighbours.MOST_NEIGHBOURS).forEach(i -> run.send("o" + i, i / 100.0, 1.0));
        assertThat(run.send("x", 0.0, 1e7).send("x", 0.0, 1.0).rows()).containsExactly("o0");
        assertThat(run.failures()).containsExactly("geo:proximity: more than 1000 objects are within the radius");
    }

    @Test
    void aNullRadiusFailsTheEvent() {
        assertThat(Run.of(worker("stationary", "stationary(id, 0, 0, lon)"))
                        .send("S", "a", null)
                        .failures())
                .containsExactly("geo:stationary: radius is null");
    }

    @Test
    void averagesTheBeaconsInRangeByWeight() {
        Run run = Run.of(BEACONS)
                .send("S", "p", 0.0, 0.0, "ENTER", "one", 1.0, 0L)
                .send("S", "q", 6.5, 80.0, "ENTER", "one", 1.0, 0L)
                .send("S", "p", 0.0, 90.0, "enter", "two", 1.0, 0L)
                .send("S", "p", 0.0, 90.0, "RANGE", "two", Math.sqrt(3), 300_000L)
                .send("S", "p", 0.0, 90.0, "RANGE", "two", 1.0, 300_001L)
                .send("S", "p", null, null, "EXIT", "two", null, 300_002L);
        assertThat(run.column("averagedLongitude").subList(0, 5).stream()
                        .mapToDouble(Double.class::cast)
                        .toArray())
                .containsExactly(new double[] {0, 80, 45, 60, 90}, within(1e-9));
        assertThat((Double) run.column("averagedLatitude").get(1)).isCloseTo(6.5, within(1e-9));
        assertThat(run.rows().get(4)).endsWith("true");
        assertThat(run.rows().get(5)).isEqualTo("null,null,false");
    }

    @Test
    void failsABadBeaconAndOneTooMany() {
        LibraryRun run = new LibraryRun(GeoFunctions.ALL, BEACONS)
                .send("p", 0.0, 0.0, "NEAR", "b", 1.0, 0L)
                .send("p", 0.0, 0.0, "ENTER", "b", 0.0, 0L);
        IntStream.rangeClosed(0, Beacons.MOST_BEACONS).forEach(i -> run.send("p", 0.0, 0.0, "ENTER", "b" + i, 1.0, 0L));
        assertThat(run.rows()).hasSize(1000);
        assertThat(run.failures())
                .containsExactly(
                        "geo:locationApproximate: sensor.proximity must be ENTER, RANGE or EXIT, but is the string \"NEAR\"",
                        "geo:locationApproximate: sensor.weight must be above 0",
                        "geo:locationApproximate: the recorder is already in range of 1000 beacons");
        assertThat(refusal(BEACONS.replace("action, uuid", "'NEAR', uuid"))).contains("must be ENTER, RANGE or EXIT");
        assertThat(refusal(BEACONS.replace("weight, t)", "0, t)"))).contains("must be above 0");
    }
}
