package dev.weir.format;

import static dev.weir.format.Messages.spelled;
import static dev.weir.format.Messages.writer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.testing.Run;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WritersTest {
    private static final String STOCK = "symbol string, price float, volume long";

    private static String write(String options, String text) {
        return writer(options, "s string").write(new Object[] {text});
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            map.type='xml'      | <events><event><symbol>a&amp;b</symbol><price>55.6</price><volume>-100</volume></event></events>
            map.type='xml', enclosing.element='<p k="1"><q>', map.payload='<s v="{{volume}}">{{symbol}}</s>' | <p k="1"><q><s v="-100">a&amp;b</s></q></p>
            map.type='text'     | symbol:"a&b",¶price:55.6,¶volume:-100
            map.type='text', new.line.character='\\r\\n' | symbol:"a&b",¬¶price:55.6,¬¶volume:-100
            map.type='text', map.payload='{{symbol}}/{{volume}}, Rs{{price}}/=' | a&b/-100, Rs55.6/=
            map.type='text', map.mustache.enabled='true', map.payload='{{{symbol}}} {{symbol}}' | a&b a&amp;b
            map.type='text', map.mustache.enabled='true', map.payload='{{symbol}}' | a&amp;b
            map.type='csv'      | a&b,55.6,-100¶
            map.type='csv', map.header='true', map.delimiter='-', map.payload="symbol='0',price='2',volume='1'" | symbol-volume-price¶a&b-"-100"-55.6¶
            map.type='csv', map.payload='{{price}},"{{symbol}}, too",=A1' | 55.6,"a&b, too",=A1¶
            map.type='keyvalue' | symbol=a%26b&price=55.6&volume=-100
            map.type='keyvalue', map.payload="a='{{symbol}} is here',b='`price`',c='volume'" | a=a%26b%20is%20here&b=price&c=-100
            @map(type='keyvalue', @payload(Z='price', 'a.b'='{{symbol}}')) | Z=55.6&a.b=a%26b
            map.type='query', map.payload='q={{symbol}}&note=a b#' | q=a%26b&note=a%20b%23
            map.type='query', map.payload='{"q":"{{symbol}}","p":[{{price}},1]}' | q=a%26b&p=55.6&p=1
            map.type='passThrough' | {"event":{"symbol":"a&b","price":55.6,"volume":-100}}
            """)
    void anEventIsWrittenInItsFormat(String options, String expected) {
        MessageWriter writer = writer(options, STOCK);
        assertThat(writer.write(new Object[] {"a&b", 55.6f, -100L})).isEqualTo(spelled(expected));
        assertThat(writer.writesQuery()).isEqualTo(options.contains("'query'"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            map.type='xml', map.payload='<stock>{{s}}</stock>'    | <a>1</a>¶<b/>    | <stock><a>1</a>¶<b/></stock>
            map.type='xml', map.payload='<stock>{{s}}</stock>'    | </stock><stock>  | <stock>&lt;/stock&gt;&lt;stock&gt;</stock>
            map.type='xml', map.payload='<stock>{{s}}</stock>'    | a &amp; b        | <stock>a &amp;amp; b</stock>
            map.type='xml', map.payload='<r><s>{{s}}</s></r>'     | <a/>             | <r><s>&lt;a/&gt;</s></r>
            map.type='xml', map.payload='{{s}}'                   | <item>1</item>   | <item>1</item>
            map.type='query', map.payload="'{{s}}'"               | {"name": "apple", "price": 55} | name=apple&price=55
            map.type='query', map.payload='{{s}}'                 | a=1%202&b=é #%   | a=1%202&b=%C3%A9%20%23%25
            map.type='csv', map.payload='{{s}}'                   | a,"b"            | a,"b"
            map.type='csv'                                        | =SUM(A1)         | '=SUM(A1)¶
            map.type='csv'                                        | -1+1             | '-1+1¶
            map.type='csv'                                        | -1.5             | -1.5¶
            map.type='csv', map.payload='{{s}}!,1'                | @x               | '@x!,1¶
            map.type='csv', escape.formulas='false'               | =SUM(A1)         | =SUM(A1)¶
            """)
    void aValueIsTextUnlessItIsTheWholeMessage(String options, String value, String expected) {
        assertThat(write(options, spelled(value))).isEqualTo(spelled(expected));
    }

    @Test
    void whatAFormatCannotCarryFailsTheEvent() {
        assertThatThrownBy(() -> write("map.type='xml'", "\u0001")).hasMessageContaining("U+0001");
        assertThatThrownBy(() -> write("map.type='xml', map.payload='{{s}}', validate.xml='true'", "<a>"))
                .hasMessageStartingWith("malformed XML");
        assertThatThrownBy(() -> write("map.type='query', map.payload='{{s}}'", "[1]"))
                .hasMessageStartingWith("expected a JSON object");
        for (String format : List.of("xml", "text", "csv", "keyvalue", "query")) {
            assertThatThrownBy(() -> write("map.type='" + format + "'", "\uD800"))
                    .hasMessageContaining("surrogate");
        }
        assertThat(write("map.type='json'", "\uD800")).isEqualTo("{\"event\":{\"s\":\"\\ud800\"}}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "xml", "text", "csv", "keyvalue", "query"})
    void everyTypeAndNullComeBack(String format) {
        String options = "map.type='" + format + "'";
        String attributes = "i int, l long, d double, b bool, o object, n int";
        String text = writer(options, attributes)
                .write(new Object[] {-1, Long.MAX_VALUE, 1e-7, true, Map.of("k", List.of("a,b")), null});
        assertThat(Messages.read(options + ", fail.on.missing.attribute='false'", attributes, text))
                .isEqualTo("[[-1,9223372036854775807,1.0E-7,true,{\"k\":[\"a,b\"]},null]]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            map.type='xml', map.payload='<a>{{s}}'              | this payload does not make XML
            map.type='xml', map.payload='<{{s}}/>'              | a placeholder cannot stand in a name
            map.type='xml', map.payload='<a><!-- {{s}} --></a>' | a placeholder cannot stand in a name
            map.type='xml', enclosing.element='$.a'             | this enclosing element does not make XML
            map.type='csv', map.payload="s='1'"                 | the positions must be 0 to 0
            map.type='keyvalue', map.payload="a='t'"            | a value of this payload is neither
            map.type='keyvalue', map.payload="a='s', b"         | cannot read the payload
            map.type='text', mustache.enabled='true'            | mustache.enabled needs a payload
            map.type='json', map.payload.a='s'                  | the log sink has no option 'map.payload.a'
            """)
    void unsoundOptionsAreRefused(String options, String start) {
        assertThat(Run.errors("CREATE SINK S WITH (type='log', " + options + ") (s string)")
                        .get(0)
                        .message())
                .startsWith(start);
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "csv"})
    void groupingOnASinkIsWarnedOf(String format) {
        assertThat(Run.compile("CREATE SINK S WITH (type='log', map.type='" + format
                                + "', map.event.grouping.enabled='true') (s string)")
                        .warnings())
                .extracting(Diagnostic::message)
                .containsExactly("option 'map.event.grouping.enabled' has no effect");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.type='json' | {"event":{"a":"é"}}¶{"event":{"a":"y"}}¶
            map.type='csv', header='true' | a¶é¶y¶
            map.type='xml' | <events><event><a>é</a></event><event><a>y</a></event></events>
            map.type='xml', payload='<?xml version="1.0"?><p>{{a}}</p>' | <events><p>é</p><p>y</p></events>
            map.type='text' | a:"é"¶~~~~~~~~~~¶a:"y"¶
            map.type='text', payload='is {{a}}' | is é¶is y¶
            """)
    void severalMessagesMakeOneFile(String options, String expected) {
        MessageWriter writer = Messages.writer(options, "a string");
        byte[] file = writer.file(List.of(writer.bytes(new Object[] {"é"}), writer.bytes(new Object[] {"y"})));
        assertThat(new String(file, UTF_8)).isEqualTo(Messages.spelled(expected));
    }
}
