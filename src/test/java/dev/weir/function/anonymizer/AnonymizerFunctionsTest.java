package dev.weir.function.anonymizer;

import static dev.weir.function.Examples.fails;
import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.over;
import static dev.weir.function.Examples.refused;
import static dev.weir.function.Examples.sent;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AnonymizerFunctionsTest {
    private static final List<String> PEOPLE =
            IntStream.range(0, 60).mapToObj(i -> "person " + i).toList();

    private static List<Object> fakes(String arguments, List<String> texts) {
        return over("object", "pii:fake(cast(value, 'string'), " + arguments + ") AS v", "#list:tokenize(x)", texts)
                .column("v");
    }

    @ParameterizedTest
    @EnumSource(FakeKind.class)
    void givesTheSameFakeForTheSameTextWhateverCameBefore(FakeKind kind) {
        List<Object> first = fakes("'" + kind + "'", PEOPLE);
        List<String> backwards = new ArrayList<>(PEOPLE);
        Collections.reverse(backwards);
        List<Object> second = new ArrayList<>(fakes("'" + kind + "', false", backwards));
        Collections.reverse(second);

        assertThat(second).isEqualTo(first);
        assertThat(Set.copyOf(first)).hasSizeGreaterThan(1);
        assertThat(first)
                .allSatisfy(fake -> assertThat((String) fake).isNotBlank().doesNotContain("#{", "person "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            ADDRESS_ZIPCODE \\d{5}
            ADDRESS_ZIPCODEBYSTATE \\d{5}
            ADDRESS_STATEABBR [A-Z]{2}
            ADDRESS_LATITUDE -?\\d{1,2}(\\.\\d+)?
            COMPANY_PRICE \\d+\\.\\d\\d
            CREDITCARD_CREDITCARDEXPIRY 203\\d-\\d\\d-01
            ID_SSN \\d{3}-\\d\\d-\\d{4}
            internet_emailaddress [a-z.]+@example\\.(com|net|org)
            INTERNET_IPV4ADDRESS \\d+(\\.\\d+){3}
            INTERNET_MACADDRESS \\p{XDigit}{2}(:\\p{XDigit}{2}){5}
            INTERNET_UUID \\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}
            NAME_FULLNAME [A-Z]\\S+(\\s\\S+)+
            TEXT_CHARACTER .
            """)
    void makesFakesOfTheRightShape(String kind, String shape) {
        assertThat(fakes("'" + kind + "'", PEOPLE))
                .hasSize(60)
                .allSatisfy(fake -> assertThat((String) fake).matches(shape));
    }

    /** Users store fakes as keys, so a new release of the library must not change them unnoticed. */
    @TestFactory
    List<DynamicTest> keepsItsFakesFromReleaseToRelease() {
        return List.of(
                gives("pii:fake('Jo', 'NAME_FULLNAME')", "Melodie Ankunding MD"),
                gives("pii:fake('Jo', 'INTERNET_UUID')", "f0779dd3-e2d9-43f1-b320-2c651b412c73"));
    }

    @Test
    void drawsAFreshFakeEachTimeIfAsked() {
        assertThat(fakes("'INTERNET_UUID', true", Collections.nCopies(5, "same")))
                .hasSize(5)
                .doesNotHaveDuplicates();
    }

    @TestFactory
    List<DynamicTest> refusesAnUnknownKindAndKeepsNull() {
        return List.of(
                refused("pii:fake('a', 'NAME_FULNAME')", "did you mean 'NAME_FULLNAME'?"),
                fails("pii:fake('a', " + sent("'X'") + ")", "the string \"X\" is no kind of fake"),
                gives("pii:fake(noString, 'ID_SSN')", null),
                gives("pii:fake('a', 'ID_SSN', noBool)", null));
    }
}
