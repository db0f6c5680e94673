package dev.weir.format;

import static dev.weir.format.Messages.message;
import static dev.weir.format.Messages.read;
import static dev.weir.format.Messages.reader;
import static dev.weir.format.Messages.spelled;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.testing.Run;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadersTest {
    private static final String STOCK = "symbol string, price float, volume long";
    private static final String GDN = "[[\"GDN\",55.6,100]]";
    private static final Map<String, String> CLEAN = Map.of(
            "json", "{\"s\":\"é€\",\"n\":1}",
            "xml", "<event><s>é€</s><n>1</n></event>",
            "text", "s:\"é€\",\nn:1",
            "csv", "é€,1",
            "keyvalue", "s=é€&n=1");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.type='xml'      | <events>¶<event>¶<symbol>GDN</symbol><price> 55.6 </price><volume>100</volume></event></events>
            map.type='xml'      | ¶<?xml version="1.0" encoding="UTF-16"?><s:o xmlns:s="u" volume="100"><s:symbol><![CDATA[GD]]>N</s:symbol><price>55.6</price></s:o>
            map.type='xml'      | <rows><row symbol="GDN" price="55.6" volume="100"/></rows>
            map.type='xml', enclosing.element='//p', symbol='c/@s', price='//price', volume='count(v) * 50' | <r><price>1</price><p xmlns="u"><s><c s="GDN"/><price>55.6</price><v/><v/></s></p></r>
            map.type='xml', namespaces='a=u, b=w', symbol='/a:o/b:s' | <o xmlns="u" xmlns:x="w"><s>no</s><x:s>GDN</x:s><price>55.6</price><volume>100</volume></o>
            map.type='text'     | symbol:"GDN",¶price:55.6,¶volume:100
            map.type='text'     | ¬¶symbol : 'GDN',¬¶¬¶price:"55.6"¬¶volume:100,¬¶
            map.type='text'     | symbol:GDN,price:55.6, volume:100
            map.type='text', new.line.character=';' | symbol:GDN;price:55.6;volume:100
            map.type='text', map.regex.A='(\\w+)\\s([-0-9.]+)', regex.B='volume\\s([-0-9]+)', map.attributes="symbol='A[1]', price='A[2]', volume='B'" | GDN 55.6 volume 100
            map.type='text', regex.A='(.*)\\n(.*)\\n(.*)', symbol='A[1]', price='A[2]', volume='A[3]' | GDN¬¶55.6¬¶100
            map.type='csv'      | GDN ,55.6 , 100
            map.type='csv'      | ¬¶"GDN" ,"55.6",+0100,¬¶,,¬¶
            map.type='csv'      | GDN;55.6;100
            map.type='csv'      | GDN→55.6→100
            map.type='csv'      | sep=:¶GDN:55.6:100
            map.type='csv'      | Stocks of May;;¶¶VOLUME; Symbol ;note;price¶100;GDN;a, b;55.6
            map.type='csv', header.present='true', delimiter='-' | symbol-price-volume¶GDN-55.6-100
            map.type='csv', header.present='true' | Title¶a,b,c¶GDN,55.6,100
            map.type='csv', map.header='true', map.attributes.symbol='2', map.attributes.price='0', map.attributes.volume='1' | price,volume,symbol¶55.6,100,GDN
            map.type='csv', symbol='Ticker Name' | volume,price,ticker name¶100,55.6,GDN
            map.type='keyvalue' | volume=100&symbol=%47DN&price=55.6&other¶
            map.type='keyvalue', map.attributes="symbol = 's', price = 'p', volume = 'v'" | {"s":"GDN","p":55.6,"v":"100"}
            map.type='query', symbol='a b' | a+b=GDN&price=55.6&volume=100
            map.type='json'     | payload=%7B%22symbol%22%3A%22GDN%22%2C+%22price%22%3A55.6%2C%22volume%22%3A100%7D
            map.type='passThrough' | ¬¶{"symbol":"GDN","price":"55.6","volume":100}¬¶¬¶
            map.enclosing.element="$.portfolio", map.attributes="symbol = 'company.symbol', price 'price', volume = 'volume'" | {"portfolio":{"stock":{"volume":100,"company":{"symbol":"GDN"},"price":55.6}}}
            @map(type='json', enclosing.element="$.portfolio", map.attributes="symbol = 'stock.company.symbol', price = 'stock.price', volume = 'stock.volume'") | {"portfolio":[{"stock":{"volume":100,"company":{"symbol":"GDN"},"price":55.6}}]}
            """)
    void everyWayOfSayingItGivesTheSameEvent(String options, String body) {
        assertThat(read(options, STOCK, spelled(body))).isEqualTo(GDN);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.type='xml'      | a int              | <events/>                        | []
            map.type='xml'      | a int              | <events><event><a>1</a></event><event/></events> | event 1: field 'a' is missing
            map.type='xml'      | a string, b object | <e><a>x<i k="1">&lt;</i></a><b>1</b><b>2</b></e> | [["x<i k=\\"1\\">&lt;</i>",["1","2"]]]
            map.type='xml', a='/' | a string         | <e><i>1</i></e>                  | [["<e><i>1</i></e>"]]
            map.type='xml'      | a int              | <e><a>1</a><a>2</a></e>          | event 0: field 'a': it occurs 2 times
            map.type='xml'      | a int              | <e>¶<a></e>                      | malformed XML at line 2
            map.type='xml'      | a string           | <!DOCTYPE e [<!ENTITY x SYSTEM "pom.xml">]><e><a>&x;</a></e> | the XML has a DOCTYPE
            map.type='xml'      | a string           | <!DOCTYPE e [<!ENTITY x "y">]><e><a>&x;</a></e> | the XML has a DOCTYPE
            map.type='xml', enclosing.element='/p' | a int | <e/>                       | the enclosing element /p is missing
            map.type='text', event.grouping.enabled='true' | a int | a:1¬¶~~~~~~~~~~¬¶a:null¶~~~~~~~~~~¶ | [[1],[null]]
            map.type='text', delimiter='--', regex.A='((.\\n?)*)', a='A' | a string | x--y¶--¶z | [["x--y"],["z"]]
            map.type='text'     | a int              | a:1¶~~~~~~~~~~¶a:2               | event 0: expected name:value but got the string "~~~~~~~~~~"
            map.type='text'     | a string, b string | a:one, two: 3¶b:"C:\\data"       | [["one, two: 3","C:\\\\data"]]
            map.type='text', regex.A='x(y)', a='A[1]' | a string | z                    | event 0: field 'a' (A[1]) is missing
            map.type='csv'      | a string, b int    | "x,¶""y""\",1¶z,                | [["x,\\n\\"y\\"",1],["z",null]]
            map.type='csv'      | a string, b string | x,y¶a,b¶z,w                      | [["x","y"],["a","b"],["z","w"]]
            map.type='csv', header.present='false' | a string | a¶b                    | [["a"],["b"]]
            map.type='csv'      | a string, b string | x,"y;z"                          | [["x","y;z"]]
            map.type='csv'      | a string, b double | x;1,5                            | the cells could be separated by "," or by ";"
            map.type='csv'      | a string, b double | a;b¶x;1,5                        | event 0: field 'b': expected a double but got the string "1,5"; write numbers as 1234.5
            map.type='csv'      | a int              | 1.000                            | event 0: field 'a': expected an int but got the string "1.000"; write numbers
            map.type='csv'      | a int              | 3000000000                       | event 0: field 'a': the number 3000000000 does not fit an int
            map.type='csv'      | a string, b string | x,y¶x,y,z                        | event 1: the row has 3 cells, not 2
            map.type='csv'      | a int, b int       | 1,2¶3                            | event 1: field 'b' is missing
            map.type='csv', fail.on.unknown.attribute='false' | a int, b int | 3        | [[3,null]]
            map.type='csv', header='true' | a int, b int | b,c¶1,2                      | event 0: field 'a' is missing
            map.type='csv'      | ab int             | AB,Ab¶1,2                        | the header has 2 columns named 'ab'
            map.type='csv'      | a string           | x¶"y                             | malformed CSV: a quoted cell is not closed
            map.type='keyvalue' | a object, b object | a=1&a=2&b=%5B1%5D                | [[["1","2"],[1]]]
            map.type='keyvalue' | a string           | a=100%                           | event 0: a field's value has a % without two
            map.type='query'    | a string           | a=caf%E9                         | event 0: a field's value is not UTF-8 text at byte 4
            map.type='query', fail.on.missing.attribute='false' | a int, b bool | b=TRUE | [[null,true]]
            map.type='json'     | a int              | a=1                              | malformed JSON: the body is a form
            """)
    void aBodyGivesItsEventsOrTheCauseOfItsRefusal(String options, String attributes, String body, String start) {
        assertThat(read(options, attributes, spelled(body))).startsWith(start);
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "xml", "text", "csv", "keyvalue"})
    void theCharsetComesFromTheMarkTheContentTypeOrTheBytes(String format) {
        MessageReader reader = reader("map.type='" + format + "'", "s string, n int");
        String body = requireNonNull(CLEAN.get(format));
        String expected = "[[\"é€\",1]]";
        Map<String, String> form = Map.of(Message.CONTENT_TYPE, "application/x-www-form-urlencoded");
        for (String name : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
            for (String mark : List.of("", "\uFEFF")) {
                assertThat(read(reader, message((mark + body).getBytes(Charset.forName(name)), form)))
                        .as(name)
                        .isEqualTo(expected);
            }
        }
        byte[] legacy = body.getBytes(Charset.forName("windows-1252"));
        assertThat(read(reader, message(legacy, Map.of(Message.CONTENT_TYPE, "a/b; Charset=\"Windows-1252\""))))
                .isEqualTo(expected);
        assertThat(read(reader, message(legacy, form)))
                .startsWith("the body is not UTF-8 text at byte " + (body.indexOf('é') + 1));
        assertThat(read(reader, message(legacy, Map.of(Message.CONTENT_TYPE, "a/b;charset=x1"))))
                .startsWith("the charset \"x1\" is not known");
        assertThat(read(reader, message(new byte[0], form))).startsWith("the body is empty");
    }

    @Test
    void xmlMayNameItsOwnCharset() {
        byte[] body = "<?xml version='1.0' encoding='ISO-8859-1'?><e><s>é</s></e>".getBytes(ISO_8859_1);
        assertThat(read(reader("map.type='xml'", "s string"), message(body, Map.of())))
                .isEqualTo("[[\"é\"]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "xml", "text", "csv", "keyvalue", "query"})
    void everyFormatReadsPropertiesAndItsOwnExample(String format) {
        MessageReader reader = reader("map.type='" + format + "', id='trp:N'", "s string, id int, d double, o object");
        MessageReader.Example example = reader.example().orElseThrow();
        assertThat(example.properties()).containsEntry("N", "1");
        assertThat(read(reader, message(example.body().getBytes(UTF_8), example.properties())))
                .isEqualTo("[[\"test\",1,9.5,{}]]");
        assertThat(reader.readsQuery()).isEqualTo(format.equals("query"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.type='xml'                  | <events> | <event><a>1</a></event> | </events>
            map.type='csv'                  | ``       | 1¶                      | ``
            map.type='text', delimiter='--' | ``       | a:1¶--¶                 | ``
            """)
    void aMessageHoldsNoMoreEventsThanItMay(String options, String start, String event, String end) {
        assertThat(read(options, "a int", start + spelled(event).repeat(10) + end))
                .isEqualTo("[" + "[1],".repeat(9) + "[1]]");
        assertThatThrownBy(() -> read(options, "a int", start + spelled(event).repeat(11) + end))
                .isInstanceOf(MessageTooLargeException.class);
    }

    @Test
    void xmlIsNestedUpToItsLimit() {
        assertThat(read("map.type='xml'", "a string", "<a>".repeat(200) + "</a>".repeat(200)))
                .startsWith("[[\"<a>");
        assertThat(read("map.type='xml'", "a string", "<a>".repeat(201) + "</a>".repeat(201)))
                .isEqualTo("the XML is nested more than 200 deep");
    }

    @Test
    void aPatternTakesALargeBodyWhole() {
        String body = "line one\r\nline two\n".repeat(200_000);
        MessageReader reader = reader(
                "map.type='text', regex.A='((.|\\n)*)', map.attributes=\"headers='trp:headers'\", message='A[1]'",
                "message string, headers string");
        assertThat(reader.read(message(body.getBytes(UTF_8), Map.of("headers", "h"))))
                .containsExactly(new Object[] {body, "h"});
        assertThat(reader.read(message(new byte[0], Map.of("headers", "h")))).containsExactly(new Object[] {"", "h"});
    }

    @Test
    void noTextMakesAPatternRunWithoutBound() {
        String text = "a".repeat(100_000);
        assertThat(read("map.type='text', regex.A='((a+)+)b', s='A[1]'", "s string", text))
                .endsWith("is missing");
        assertThat(read("map.type='text', regex.A='((.|\\n)+)', s='A[1]'", "s string", text))
                .contains(text);
        assertThat(read("map.type='text', regex.A='((a?b?){1000})c', s='A[1]'", "s string", text))
                .contains("too long for this pattern");
        assertThat(read("map.type='text'", "s string", "s:\"" + "\\n,".repeat(100_000) + "\""))
                .startsWith("[[\"\\n,\\n,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.type='text', a='A[1]'                               | 'A[1]' names no regular expression
            map.type='text', regex.A='(x)', a='A[2]'                | regex.A has no group 2
            map.type='text', regex.A='(x)'                          | no mapping uses regex.A
            map.type='text', regex.A='x', map.regex.A='y', a='A'    | option 'map.regex.A' is given twice
            map.type='text', regex.A='(?=x)', a='A'                 | this pattern cannot be used
            map.type='text', regex.A='((x{999}){999}){999}', a='A'  | this pattern cannot be used: with its repeats spelled out
            map.type='text', regex.A='(?i)[a-\\x{2000}]', a='A'     | this pattern cannot be used: it ignores case
            map.type='text', delimiter='-', event.grouping.enabled='false' | a delimiter needs event.grouping.enabled
            map.type='json', regex.A='x'                            | the http source has no option 'regex.A'
            map.type='json', A='x'                                  | the http source has no option 'A'
            map.type='json', a='x', map.attributes.a='y'            | attribute 'a' is mapped twice
            map.type='xml', a='p:x'                                 | 'p:x' is not an XPath
            map.type='xml', a='$.x'                                 | '$.x' is not an XPath
            map.type='csv', header='true', header.present='false'   | header contradicts header.present
            map.type='csv', header='false', a='name'                | a column has no name without a header
            map.type='csv', delimiter='"'                           | a delimiter cannot hold a double quote
            """)
    void unsoundOptionsAreRefused(String options, String start) {
        assertThat(Run.errors("CREATE SOURCE S WITH (type='http', " + options + ") (a string)")
                        .get(0)
                        .message())
                .startsWith(start);
    }

    @Test
    void anOptionWinsOverAnAttributeOfItsName() {
        assertThat(read("map.type='csv', delimiter=':'", "delimiter string, n int", "x:1"))
                .isEqualTo("[[\"x\",1]]");
    }
}
