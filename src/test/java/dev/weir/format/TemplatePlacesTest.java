package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Arbitrary text goes through every place that a value can have in a message, and comes back the same. */
class TemplatePlacesTest {
    private static final int TEXTS = 300;
    private static final List<String> AWKWARD = List.of(
            "\"",
            "'",
            "\\",
            "\\n",
            "\n",
            "\r",
            "\r\n",
            "\t",
            " ",
            ",",
            ";",
            ":",
            "&",
            "&amp;",
            "=",
            "+",
            "-",
            "@",
            "%",
            "%41",
            "#",
            "<",
            ">",
            "<a>",
            "</a>",
            "]]>",
            "]",
            "<!--",
            "<![CDATA[",
            "{",
            "}",
            "{{b}}",
            "$1",
            "null",
            "\nb:x",
            "~~~~~~~~~~",
            "\uFEFF",
            "\u0085",
            "\u2028",
            "\u3000",
            "é",
            "😀",
            "x",
            "0");

    private static String text(Random random, boolean withControls) {
        StringBuilder text = new StringBuilder();
        for (int parts = random.nextInt(7); parts > 0; parts--) {
            switch (random.nextInt(8)) {
                case 0 -> text.appendCodePoint(random.nextInt(withControls ? 0 : ' ', 0x80));
                case 1 -> text.appendCodePoint(random.nextInt(0x80, 0xD800));
                default -> text.append(AWKWARD.get(random.nextInt(AWKWARD.size())));
            }
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            json     | |
            json     | , map.payload='{"x":{{a}},"y":{"z":"{{b}}"}}' | , a='x', b='y.z'
            xml      | |
            xml      | , map.payload='<r x="{{a}}"><y>{{b}}</y></r>' | , a='@x', b='y'
            xml      | , map.payload="<r x='{{a}}'><![CDATA[{{b}}]]></r>" | , a='@x', b='.'
            text     | |
            text     | , new.line.character='\\r\\n' | , event.grouping.enabled='true'
            csv      | , escape.formulas='false' |
            csv      | , escape.formulas='false', header='true', delimiter='\\t' | , header='true'
            csv      | , escape.formulas='false', delimiter=';', map.payload='1;"{{b}}";{{a}}' | , delimiter=';', a='2', b='1'
            keyvalue | |
            keyvalue | , map.payload="x='a', y='{{b}}'" | , a='x', b='y'
            keyvalue | , map.payload='x={{a}}&y={{b}}' | , a='x', b='y'
            query    | |
            query    | , map.payload='x={{a}}&y={{b}}' | , a='x', b='y'
            query    | , map.payload='{"x":{{a}},"y":"{{b}}"}' | , a='x', b='y'
            """)
    void textComesBackTheSame(String format, @Nullable String ofSink, @Nullable String ofSource) {
        String type = "map.type='" + format + "'";
        MessageWriter writer = Messages.writer(type + requireNonNullElse(ofSink, ""), "a string, b string");
        MessageReader reader = Messages.reader(type + requireNonNullElse(ofSource, ""), "a string, b string");
        Random random = new Random(4);
        for (int i = 0; i < TEXTS; i++) {
            Object[] event = {text(random, !format.equals("xml")), text(random, !format.equals("xml"))};
            String written = writer.write(event);
            assertThat(reader.read(sent(writer, written))).as(written).containsExactly(event);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '!', quoteCharacter = '`', textBlock = """
            map.type='text', map.payload='{{a}}'            ! map.type='text', regex.A='((.|\\n)*)', a='A[1]'
            map.type='text', map.payload='({{a}})'          ! map.type='text', regex.A='\\(((.|\\r|\\n)*)\\)', a='A[1]'
            map.type='xml', map.payload='<r>{{a}}</r>'      ! map.type='xml', a='.'
            map.type='csv', escape.formulas='false'         ! map.type='csv', header='false'
            """)
    void textThatIsAloneComesBackTheSame(String ofSink, String ofSource) {
        MessageWriter writer = Messages.writer(ofSink, "a string");
        MessageReader reader = Messages.reader(ofSource, "a string");
        Random random = new Random(5);
        for (int i = 0; i < TEXTS; i++) {
            // The last sign keeps it from being an XML fragment, and the first from being a byte-order mark.
            Object[] event = {"." + text(random, !ofSink.contains("xml")) + "<"};
            String written = writer.write(event);
            assertThat(reader.read(sent(writer, written))).as(written).containsExactly(event);
        }
    }

    private static Message sent(MessageWriter writer, String written) {
        return writer.writesQuery()
                ? Messages.message(
                        new byte[0],
                        Map.of(Message.QUERY, URI.create("/path?" + written).getRawQuery()))
                : Messages.message(written.getBytes(UTF_8), Map.of(Message.CONTENT_TYPE, writer.contentType()));
    }
}
