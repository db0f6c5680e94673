package dev.weir.format;

import static dev.weir.format.Messages.hex;
import static dev.weir.format.Messages.read;
import static dev.weir.format.Messages.reader;
import static dev.weir.format.Messages.writer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Weir's walk over records, against Avro's own generic reader and writer. */
class AvroTest {
    private static final String ORDER = """
            {"type":"record","name":"Order","fields":[
              {"name":"id","type":"long"}, {"name":"n","type":"int"}, {"name":"paid","type":"boolean"},
              {"name":"weight","type":"float"}, {"name":"total","type":"double"},
              {"name":"state","type":{"type":"enum","name":"State","symbols":["NEW","SENT"]}},
              {"name":"raw","type":"bytes"}, {"name":"pair","type":{"type":"fixed","name":"Pair","size":2}},
              {"name":"price","type":{"type":"fixed","name":"Price","size":3,"logicalType":"decimal","precision":6,"scale":2}},
              {"name":"note","type":["null","string"]},
              {"name":"buyer","type":{"type":"record","name":"Buyer","fields":[{"name":"name","type":"string"}]}},
              {"name":"lines","type":{"type":"array","items":["int","double","string","State","Buyer"]}},
              {"name":"tags","type":{"type":"map","values":"long"}}]}""";
    private static final String IN_AVROS_JSON = """
            {"id":-9007199254740993,"n":300,"paid":true,"weight":1.5,"total":0.1,"state":"SENT","raw":"\\u00ff",
             "pair":"ab","price":"\\u00ff\\u00ff\\u0083","note":null,"buyer":{"name":"é🙂"},
             "lines":[{"int":1},{"double":2.5},{"string":"x"},{"Buyer":{"name":"y"}}],"tags":{"a":1}}""";
    private static final String PLAIN = """
            {"id":-9007199254740993,"n":300,"paid":true,"weight":1.5,"total":0.1,"state":"SENT","raw":"/w==",\
            "pair":"YWI=","price":-1.25,"note":null,"buyer":{"name":"é🙂"},\
            "lines":[1,2.5,"x",{"name":"y"}],"tags":{"a":1}}""";

    private static String options(String schema) {
        return "map.type='avro', map.schema.def=\"\"\"" + schema + "\"\"\"";
    }

    private static String recordOf(String type) {
        return "{\"type\":\"record\",\"name\":\"R\",\"fields\":[{\"name\":\"a\",\"type\":" + type + "}]}";
    }

    /** With a small buffer, Avro writes arrays in blocks whose counts are negative. */
    private static byte[] byAvro(boolean inBlocks) throws IOException {
        Schema schema = new Schema.Parser().parse(ORDER);
        Object order =
                new GenericDatumReader<>(schema).read(null, DecoderFactory.get().jsonDecoder(schema, IN_AVROS_JSON));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Encoder encoder = inBlocks
                ? EncoderFactory.get().blockingBinaryEncoder(bytes, null)
                : EncoderFactory.get().binaryEncoder(bytes, null);
        new GenericDatumWriter<>(schema).write(order, encoder);
        encoder.flush();
        return bytes.toByteArray();
    }

    private static String readByAvro(String schema, byte[] bytes) throws IOException {
        return new GenericDatumReader<>(new Schema.Parser().parse(schema))
                .read(null, DecoderFactory.get().binaryDecoder(bytes, null))
                .toString();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyTypeIsReadAsAvroWroteIt(boolean inBlocks) throws IOException {
        MessageReader reader = reader(
                options(ORDER),
                "whole object = '$', id long, who string = 'buyer.name', second double = '$.lines[1]', n int = 'trp:N'");
        assertThat(read(reader, byAvro(inBlocks))).isEqualTo("[[" + PLAIN + ",-9007199254740993,\"é🙂\",2.5,42]]");
    }

    @Test
    void everyTypeIsWrittenAsAvroWritesIt() throws IOException {
        assertThat(writer(options(ORDER) + ", map.payload='{{order}}'", "order object")
                        .bytes(new Object[] {Json.parse(PLAIN)}))
                .isEqualTo(byAvro(false));
    }

    @Test
    void theDefaultSchemaIsAFlatRecordOfTheAttributes() throws IOException {
        String attributes = "symbol string, price float, volume long";
        byte[] bytes = writer("map.type='avro'", attributes).bytes(new Object[] {"X", 1.5f, 7L});
        assertThat(readByAvro("""
                        {"type":"record","name":"stock","fields":[{"name":"symbol","type":"string"},
                         {"name":"price","type":"float"},{"name":"volume","type":"long"}]}""", bytes)).isEqualTo("{\"symbol\": \"X\", \"price\": 1.5, \"volume\": 7}");
        assertThat(read(reader("map.type='avro'", attributes + ", n int = 'trp:N'"), bytes))
                .isEqualTo("[[\"X\",1.5,7,42]]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "map.payload='{\"who\":{\"name\":\"Dr {{name}}\"},\"age\":{{age}}}'",
                "map.payload=\"who.name='Dr {{name}}', age='age'\""
            })
    void aPayloadFillsNestedFieldsAndDefaultsFillTheRest(String payload) throws IOException {
        String schema = """
                {"type":"record","name":"R","fields":[
                  {"name":"who","type":{"type":"record","name":"W","fields":[{"name":"name","type":"string"}]}},
                  {"name":"age","type":"long"}, {"name":"tags","type":{"type":"array","items":"string"},"default":["new"]},
                  {"name":"note","type":["null","string"],"default":null}]}""";
        byte[] bytes =
                writer(options(schema) + ", " + payload, "name string, age int").bytes(new Object[] {"\"No\"", 7});
        assertThat(readByAvro(schema, bytes))
                .isEqualTo("{\"who\": {\"name\": \"Dr \\\"No\\\"\"}, \"age\": 7, \"tags\": [\"new\"], \"note\": null}");
    }

    @Test
    void confluentsFramingIsWrittenAndChecked() {
        assertThat(writer("map.type='avro', schema.id='258'", "a int").bytes(new Object[] {1}))
                .isEqualTo(hex("00 00000102 02"));
        MessageReader reader = reader("map.type='avro', schema.id='7, 258'", "a int");
        assertThat(read(reader, hex("00 00000102 02"))).isEqualTo("[[1]]");
        assertThat(read(reader, hex("00 00000008 02"))).contains("written with schema 8, which is not in schema.id");
        assertThat(read(reader, hex("02"))).contains("lacks Confluent's framing");
    }

    @Test
    void aFileIsAContainerThatAvroReads() throws IOException {
        MessageWriter writer = writer("map.type='avro', schema.id='1'", "a int");
        byte[] file = writer.file(List.of(writer.bytes(new Object[] {1}), writer.bytes(new Object[] {-70})));
        try (DataFileStream<GenericRecord> records =
                new DataFileStream<>(new ByteArrayInputStream(file), new GenericDatumReader<>())) {
            assertThat((Iterable<GenericRecord>) records)
                    .map(record -> record.get("a"))
                    .containsExactly(1, -70);
        }
        assertThat(read(reader("map.type='avro'", "a int"), file)).contains("this is a container file");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "string" | feffffff0f 41 | field 'a': the message ends too soon
            "bytes" | 01 | field 'a': a length is negative
            "string" | 02 ff | field 'a': a string is not UTF-8
            "double" | 0000 | field 'a': the message ends too soon
            "int" | ffffffffffff | field 'a': a number is not encoded properly
            "int" | 02 02 | there are bytes after the record
            "boolean" | 02 | field 'a': 2 is no value of a boolean
            ["null","int"] | 04 | field 'a': 2 is no branch of the union
            {"type":"fixed","name":"F","size":2000000000} | 00 | field 'a': the message ends too soon
            {"type":"array","items":"null"} | feffffffffffffffff01 | the message holds more than 10080 values
            {"type":"array","items":"long"} | feffffff0f 02 | field 'a[1]': the message ends too soon
            "R" | 00 | the message is nested more than 100 deep
            """)
    void aHostileMessageIsRefusedWithItsCause(String type, String bytes, String cause) {
        assertThat(read(reader(options(recordOf(type)), "a object"), hex(bytes)))
                .startsWith("malformed Avro: ")
                .contains(cause);
    }

    @Test
    void aDamagedMessageIsReadOrRefused() throws IOException {
        assertThat(Messages.refusalsWhenDamaged(reader(options(ORDER), "whole object = '$'"), byAvro(true)))
                .isBetween(1000L, 2900L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "string" | null | field 'a': expected a string but got null
            "int" | 3000000000 | field 'a': the number 3000000000 does not fit an int
            {"type":"array","items":"int"} | [1,"x"] | field 'a[1]': expected an int but got the string "x"
            {"type":"enum","name":"E","symbols":["A"]} | "B" | field 'a': expected a symbol of E but got the string "B"
            ["null","R"] | {"b":1} | field 'a': the schema has no field for the string "b"
            ["int","boolean"] | 1.5 | field 'a': the number 1.5 fits no branch of the union
            {"type":"bytes","logicalType":"decimal","precision":2} | 100 | field 'a': the number 100 does not fit 2 digits
            """)
    void aValueThatDoesNotFitFailsItsEvent(String type, String value, String cause) {
        MessageWriter writer = writer(options(recordOf(type)), "a object");
        assertThatThrownBy(() -> writer.bytes(new Object[] {Json.parse(value)}))
                .isInstanceOf(EventException.class)
                .hasMessage(cause);
    }
}
