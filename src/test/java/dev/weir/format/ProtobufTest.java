package dev.weir.format;

import static dev.weir.format.Messages.hex;
import static dev.weir.format.Messages.read;
import static dev.weir.format.Messages.reader;
import static dev.weir.format.Messages.writer;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Int32Value;
import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.TextFormat;
import com.google.protobuf.Value;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Weir's reading and writing, against Google's protobuf-java. */
class ProtobufTest {
    private static final String STRUCT = options("""
            import "google/protobuf/struct.proto"; message M { map<string, google.protobuf.Value> fields = 1; }""");

    private static String options(String messages) {
        return "map.type='protobuf', map.schema.def='syntax = \"proto3\"; " + messages + "'";
    }

    /** A message with a single field a, and a repeated field b, of one type. */
    private static byte[] byGoogle(String type, String text) throws Exception {
        FieldDescriptorProto.Builder field = FieldDescriptorProto.newBuilder()
                .setType(FieldDescriptorProto.Type.valueOf("TYPE_" + type.toUpperCase(Locale.ROOT)));
        FileDescriptorProto file = FileDescriptorProto.newBuilder()
                .setSyntax("proto3")
                .addMessageType(DescriptorProto.newBuilder()
                        .setName("M")
                        .addField(field.setName("a").setNumber(1).build())
                        .addField(
                                field.setName("b").setNumber(300).setLabel(FieldDescriptorProto.Label.LABEL_REPEATED)))
                .build();
        DynamicMessage.Builder message = DynamicMessage.newBuilder(
                FileDescriptor.buildFrom(file, new FileDescriptor[0]).findMessageTypeByName("M"));
        TextFormat.merge(text, message);
        return message.build().toByteArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            int32 | -2147483648 | -2147483648 | 0
            sint32 | -70 | -70 | 0
            uint32 | 4294967295 | 4294967295 | 0
            fixed32 | 4294967295 | 4294967295 | 0
            sfixed32 | -70 | -70 | 0
            int64 | -9007199254740993 | -9007199254740993 | 0
            sint64 | -9007199254740993 | -9007199254740993 | 0
            uint64 | 18446744073709551615 | 18446744073709551615 | 0
            fixed64 | 18446744073709551615 | 18446744073709551615 | 0
            sfixed64 | -70 | -70 | 0
            float | -0.0 | -0.0 | 0.0
            double | 0.1 | 0.1 | 0.0
            bool | true | true | false
            string | "\\303\\251" | "é" | ""
            bytes | "\\377" | "/w==" | ""
            """)
    void eachScalarHasGooglesBytesBothWays(String type, String inText, String inJson, String zero) throws Exception {
        String options = options("message M { T a = 1; repeated T b = 300; }".replace("T", type));
        MessageReader reader = reader(options, "a object, b object");
        MessageWriter writer = writer(options, "a object, b object");
        byte[] bytes = byGoogle(type, "a: V b: V b: Z".replace("V", inText).replace("Z", zero));
        String event = "[V,[V,Z]]".replace("V", inJson).replace("Z", zero);

        assertThat(read(reader, bytes)).isEqualTo("[" + event + "]");
        assertThat(writer.bytes(((List<?>) Json.parse(event)).toArray())).isEqualTo(bytes);
        assertThat(read(reader, new byte[0])).isEqualTo("[[" + zero + ",[]]]");
        assertThat(writer.bytes(new Object[] {Json.parse(zero), List.of()})).isEmpty();
    }

    private static Struct nested() {
        return Struct.newBuilder()
                .putFields("n", Value.newBuilder().setNumberValue(0).build())
                .putFields(
                        "list",
                        Value.newBuilder()
                                .setListValue(ListValue.newBuilder()
                                        .addValues(Value.newBuilder().setStringValue("é"))
                                        .addValues(Value.newBuilder().setNullValueValue(0)))
                                .build())
                .build();
    }

    @Test
    void mapsOneofsEnumsAndNestedMessagesGoBothWays() throws IOException {
        MessageReader reader = reader(STRUCT, """
                fields object, n double = 'fields.n.number_value', unset string = 'fields.n.string_value',
                last string = '$.fields.list.list_value.values[1].null_value'""");
        Object[] event =
                reader.read(Messages.message(nested().toByteArray(), Map.of())).get(0);

        assertThat(event).endsWith(0.0, null, "NULL_VALUE");
        assertThat(Struct.parseFrom(writer(STRUCT, "fields object").bytes(new Object[] {event[0]})))
                .isEqualTo(nested());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            repeated int32 a = 1; | 0801 0a00 0a020203 0804 | {"a":[1,2,3,4]}
            int32 a = 1; | 0801 120178 1d00000000 0802 | {"a":2}
            optional int32 a = 1; M b = 2; | `` | {"a":null,"b":null}
            message N { int32 x = 1; int32 y = 2; } N a = 1; | 0a020801 0a021002 | {"a":{"x":1,"y":2}}
            oneof o { int32 a = 1; string b = 2; } | 0801 120178 | {"a":null,"b":"x"}
            enum E { X = 0; Y = 1; } repeated E a = 1; E b = 2; | 0a020107 | {"a":["Y","7"],"b":"X"}
            map<sint32, string> a = 1; | 0a020801 0a03120178 | {"a":{"-1":"","0":"x"}}
            """)
    void theRulesOfTheEncodingHold(String fields, String bytes, String expected) {
        String options = options("message M { " + fields + " }");
        MessageReader reader = reader(options, "m object = '$'");
        byte[] again = writer(options + ", payload='{{m}}'", "m object").bytes(new Object[] {Json.parse(expected)});

        assertThat(List.of(read(reader, hex(bytes)), read(reader, again))).containsOnly("[[" + expected + "]]");
    }

    @Test
    void aFileMayHaveOptionsServicesAndComments() {
        String file = """
                // Orders.\r
                syntax = "proto3";\r
                package shop.v1;
                import "google/protobuf/wrappers.proto";
                option java_package = "com.example.shop";
                service Shop { rpc Place (Order) returns (Order) { option deprecated = true; } }
                /* The first message. */
                message Order {
                  reserved 3, 9 to 11;
                  repeated bool flags = 1 [packed = false, json_name = "f"];
                  .google.protobuf.Int32Value count = 2 [deprecated = true];
                }""";
        MessageWriter writer = writer(
                "map.type='protobuf', payload=\"flags='a', count.value='n'\", schema.def=\"\"\"" + file + "\"\"\"",
                "a object, n int");
        assertThat(writer.bytes(new Object[] {List.of(true, false), 7})).isEqualTo(hex("0801 0800 12020807"));
    }

    @Test
    void proto2HasRequiredFieldsAndDeclaredDefaults() {
        MessageReader reader = reader("""
                map.type='protobuf', schema.def='message M { required int32 a = 1; \
                    optional int64 b = 2 [default = 0x10]; optional string c = 3 [default = "x"]; optional bool d = 4; }'""", "a int, b long, c string, d bool");
        assertThat(read(reader, hex("0801"))).isEqualTo("[[1,16,\"x\",null]]");
        assertThat(read(reader, hex("1001"))).isEqualTo("malformed Protobuf: the required field 'a' is missing");
    }

    @Test
    void theDefaultSchemaNumbersTheAttributesAndKeepsNullApartFromZero() {
        byte[] bytes = writer("map.type='protobuf'", "a int, b string, c bool").bytes(new Object[] {0, null, true});
        assertThat(bytes).isEqualTo(hex("0800 1801"));
        assertThat(read(reader("map.type='protobuf'", "a int, b string, c bool"), bytes))
                .isEqualTo("[[0,null,true]]");
    }

    @Test
    void confluentsFramingSaysWhichMessageItIs() {
        String file = options(
                        "package p; enum E { X = 0; } message A { int32 a = 1; } message B { message C { int32 a = 1; } }")
                + ", schema.id='9'";
        byte[] nested = writer(file + ", payload.a='n'" + ", schema.message='p.B.C'", "n int")
                .bytes(new Object[] {1});

        assertThat(writer(file + ", payload.a='n'", "n int").bytes(new Object[] {1}))
                .isEqualTo(hex("00 00000009 00 0801"));
        assertThat(nested).isEqualTo(hex("00 00000009 040200 0801"));
        assertThat(read(reader(file + ", schema.message='C'", "a int"), nested)).isEqualTo("[[1]]");
        assertThat(read(reader(file, "a int"), nested)).contains("names another message");
    }

    @Test
    void aFileHasEachMessageAfterItsLength() throws IOException {
        MessageWriter writer = writer("map.type='protobuf'", "a int");
        InputStream file = new ByteArrayInputStream(
                writer.file(List.of(writer.bytes(new Object[] {1}), writer.bytes(new Object[] {-70}))));
        assertThat(List.of(Int32Value.parseDelimitedFrom(file), Int32Value.parseDelimitedFrom(file)))
                .containsExactly(Int32Value.of(1), Int32Value.of(-70));
        assertThat(file).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            0a ffffffff07 41 | field 's': the message ends too soon
            0a ffffffff0f | a tag, a length or a number is not encoded properly
            0a01ff | field 's': a string is not UTF-8
            0801 | field 's': it was written as another type than the schema gives it
            1202 0a05 4141414141 | field 'm': the message ends too soon
            0001 | a tag, a length or a number is not encoded properly
            0200 | no field can have the number 0
            """)
    void aHostileMessageIsRefusedWithItsCause(String bytes, String cause) {
        assertThat(read(reader(options("message M { string s = 1; M m = 2; }"), "s string"), hex(bytes)))
                .isEqualTo("malformed Protobuf: " + cause);
    }

    @Test
    void depthAndTheCountOfValuesAreBounded() {
        MessageReader deep = reader(options("message M { M m = 1; }"), "m object");
        ByteString message = ByteString.EMPTY;
        for (int depth = 1; depth <= 101; depth++) {
            message = BytesValue.of(message).toByteString();
            message = message.isEmpty() ? ByteString.copyFrom(hex("0a00")) : message;
            assertThat(read(deep, message.toByteArray())).contains(depth <= 100 ? "[[{" : "nested more than 100 deep");
        }
        assertThat(read(deep, hex("1b".repeat(50_000)))).startsWith("malformed Protobuf");

        String wide = IntStream.range(2, 500)
                .mapToObj(n -> "int32 f" + n + " = " + n + ";")
                .collect(joining());
        assertThat(read(
                        reader(options("message M { repeated M m = 1; " + wide + " }"), "m object"),
                        hex("0a00".repeat(100))))
                .endsWith("the message holds more than 11600 values, the limit for its size");
    }

    @Test
    void aDamagedMessageIsReadOrRefused() {
        assertThat(Messages.refusalsWhenDamaged(reader(STRUCT, "fields object"), nested().toByteArray()))
                .isBetween(1000L, 2900L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            uint32 a = 1; | {"a":-1} | field 'a': the number -1 does not fit 32 bits without a sign
            repeated string a = 1; | {"a":["x",null]} | field 'a[1]': expected a string but got null
            oneof o { int32 a = 1; int32 b = 2; } | {"a":1,"b":2} | field 'a': it is in a oneof with 'b', which has a value too
            map<int32, int32> a = 1; | {"a":{"x":1}} | field 'a': expected a whole number as the key but got the string "x"
            M a = 1; | {"a":{"b":1}} | field 'a': the schema has no field for the string "b"
            """)
    void aValueThatDoesNotFitFailsItsEvent(String fields, String value, String cause) {
        MessageWriter writer = writer(options("message M { " + fields + " }") + ", payload='{{m}}'", "m object");
        assertThatThrownBy(() -> writer.bytes(new Object[] {Json.parse(value)}))
                .isInstanceOf(EventException.class)
                .hasMessage(cause);
    }
}
