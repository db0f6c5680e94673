package dev.weir.function.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weir.testing.Run;
import org.junit.jupiter.api.Test;

class PolarCoordinatesTest {
    private static Run run(String query) {
        return Run.of("CREATE STREAM S (theta double, rho double); " + query);
    }

    @Test
    void takesTheAngleInDegrees() {
        Run run = run("INSERT INTO Out SELECT x, y FROM S#pol2Cart(theta, rho)").send("S", 30.0, 2.0);
        assertThat((Double) run.column("x").get(0)).isCloseTo(Math.sqrt(3), within(1e-12));
        assertThat((Double) run.column("y").get(0)).isCloseTo(1, within(1e-12));
    }

    @Test
    void addsTheHeightAndGivesNullForNull() {
        Run run = run("INSERT INTO Out SELECT * FROM S#pol2Cart(theta, rho, 3.4)")
                .send("S", 0.0, 5.0)
                .send("S", null, 5.0);
        assertThat(run.rows()).containsExactly("0.0,5.0,5.0,0.0,3.4", "null,5.0,null,null,3.4");
    }

    @Test
    void extendsExpiredEventsToo() {
        Run run = run("INSERT INTO Out SELECT sum(x) AS total FROM S WINDOW SLIDING_LENGTH(2) #pol2Cart(theta, rho)");
        run.send("S", 0.0, 1.0).send("S", 0.0, 2.0).send("S", 0.0, 4.0);
        assertThat(run.column("total")).containsExactly(1.0, 3.0, 6.0);
    }

    @Test
    void reportsABadEventOnceThoughItAlsoExpires() {
        Run run = Run.of("""
                CREATE STREAM S (rho object);
                INSERT ALL EVENTS INTO Out SELECT x FROM S WINDOW SLIDING_LENGTH(1) #pol2Cart(0, cast(rho, 'double'))""");
        run.send("S", "far").send("S", 2.0);
        assertThat(run.rows()).containsExactly("2.0");
        assertThat(run.failures()).containsExactly("pol2Cart: cast: expected a double but got the string \"far\"");
    }
}
