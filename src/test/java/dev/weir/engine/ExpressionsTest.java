package dev.weir.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.Type;
import dev.weir.testing.Run;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionsTest {
    /** The value is shown after its type, as JSON. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            7 / 2                               | int 3
            -7 % 4                              | int -3
            7 / 2L                              | long 3
            7 / 2f                              | float 3.5
            0.1f + 0.2f                         | float 0.3
            1 + 2 * 3 - -4.0                    | double 11.0
            2147483647 + 1                      | int -2147483648
            3000000000                          | long 3000000000
            1 hour and 25 minutes               | long 5100000
            1 year + 1 month + 1 week 1 day     | long 34819200000
            1.5 / 0                             | object null
            noInt + 1                           | object null
            noInt == noInt                      | bool false
            noString != 'a'                     | bool true
            not (noInt > 1)                     | bool true
            noBool or true                      | bool true
            noLong is not null                  | bool false
            9007199254740993L > 9007199254740992L | bool true
            2 = 2.0                             | bool true
            'B' < 'a'                           | bool true
            cast(1, 'object') == 1.0            | bool true
            'a\\b'                              | string "a\\\\b"
            cast(3.0, 'int')                    | int 3
            cast(nothing, 'string')             | object null
            convert(-26.99, 'INT')              | int -26
            convert('1.5', 'long')              | object null
            convert('1.5', 'float')             | float 1.5
            convert('1d', 'double')             | object null
            convert('TRUE', 'bool')             | bool true
            convert(2, 'bool')                  | bool false
            convert(true, 'long')               | long 1
            convert(2e23, 'string')             | string "2.0E23"
            convert(createSet('a'), 'string')   | string "[\\"a\\"]"
            coalesce(null, noInt, 2, 3.5)       | double 2.0
            default(noString, 'x')              | string "x"
            ifThenElse(noBool, 1, 2L)           | long 2
            ifThenElse(true, 1, cast('x', 'int')) | int 1
            maximum(noInt, -3, -2.5)            | double -2.5
            minimum(4, noInt, 3)                | int 3
            instanceOfInteger(1) and instanceOfLong(1L) and instanceOfFloat(1f) | bool true
            instanceOfDouble(1.0) and instanceOfBoolean(true) and instanceOfString('') | bool true
            instanceOfString(noString) or instanceOfLong(1) | bool false
            sizeOfSet(nothing)                  | int 0
            currentTimeMillis() - eventTimestamp() | long 0
            UUID() == UUID()                    | bool false
            """)
    void anExpressionHasItsValue(String expression, String expected) {
        Object value = Run.evaluate(expression);
        assertThat(Type.of(value) + " " + Json.text(value)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            cast(3.5, 'int')           | cast: the number 3.5 does not fit an int
            cast(3000000000, 'int')    | cast: the number 3000000000 does not fit an int
            cast(1, 'string')          | cast: expected a string but got the number 1
            sizeOfSet(cast(1, 'object')) | sizeOfSet: expected a set but got the number 1
            """)
    void aFailureNamesTheFunctionAndTheCause(String expression, String cause) {
        assertThat(Run.select(expression).failures()).containsExactly(cause);
    }
}
