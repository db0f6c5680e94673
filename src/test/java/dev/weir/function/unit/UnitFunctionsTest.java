package dev.weir.function.unit;

import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.near;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class UnitFunctionsTest {
    /** What one of the first unit is in the second. */
    private static final String FACTORS = """
            MmTokm 1000
            cmToft 0.03280839895013123
            cmToin 0.3937007874015748
            cmTokm 1e-05
            cmTom 0.01
            cmTomi 6.21371192237334e-06
            cmTomm 10
            cmTonm 10000000
            cmToum 10000
            cmToyd 0.01093613298337708
            dToh 24
            gTokg 0.001
            gTomg 1000
            gToug 1000000
            hTom 60
            hTos 3600
            kgToLT 0.0009842065276110606
            kgToST 0.001102311310924388
            kgToStone 0.1574730444177697
            kgTog 1000
            kgTolb 2.204622621848776
            kgTooz 35.27396194958041
            kgTot 0.001
            kmTocm 100000
            kmToft 3280.839895013123
            kmToin 39370.07874015748
            kmTom 1000
            kmTomi 0.6213711922373339
            kmTomm 1000000
            kmTonm 1000000000000
            kmToum 1000000000
            kmToyd 1093.613298337708
            lTom3 0.001
            lToml 1000
            m3Tol 1000
            mTocm 100
            mToft 3.280839895013123
            mTomm 1000
            mTos 60
            mToyd 1.093613298337708
            miTokm 1.609344
            mlTol 0.001
            sToms 1000
            sTons 1000000000
            sTous 1000000
            tTog 1000000
            tTokg 1000
            yTod 365.2525
            """;

    @TestFactory
    Stream<DynamicTest> convertsByTheUnitsDefinitions() {
        return FACTORS.lines()
                .map(line -> line.split(" ", -1))
                .flatMap(row -> Stream.of(
                        near("unitconversion:" + row[0] + "(-3)", -3 * Double.parseDouble(row[1])),
                        gives("unitconversion:" + row[0] + "(noDouble)", null)));
    }

    @Test
    void hasNoOtherConversions() {
        assertThat(UnitFunctions.ALL)
                .extracting(definition -> definition.signature().name())
                .containsExactlyInAnyOrderElementsOf(FACTORS.lines()
                        .map(line -> "unitconversion:" + line.split(" ", -1)[0])
                        .toList());
    }

    @TestFactory
    List<DynamicTest> keepsRoundNumbersRound() {
        return List.of(
                gives("unitconversion:cmTom(35L)", 0.35),
                gives("unitconversion:sTons(1f)", 1e9),
                gives("unitconversion:cmToin(254.0)", 100.0));
    }
}
