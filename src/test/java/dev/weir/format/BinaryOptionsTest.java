package dev.weir.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinaryOptionsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SOURCE | map.type='binary' | a int | use map.type='avro' or map.type='protobuf'
            SINK | map.type='binary' | a int | use map.type='avro' or map.type='protobuf'
            SOURCE | map.type='protobuf', map.class='a.Request' | a int | put the .proto file's text in schema.def
            SINK | map.type='avro', schema.registry='http://localhost:8081', schema.id='1' | a int | Weir asks no registry
            SINK | map.type='avro', schema.id='1,2' | a int | a sink writes with one schema.id
            SOURCE | map.type='avro', schema.id='x' | a int | option 'schema.id' cannot be 'x'
            SINK | map.type='avro' | a object | attribute 'a' cannot be a field of the default schema
            SOURCE | map.type='avro', schema.def='{' | a int | it is not JSON
            SOURCE | map.type='avro', schema.def='"int"' | a int | its type must be record
            SOURCE | map.type='avro', schema.def='{"type":"record","name":"R","fields":[{"name":"a","type":"Nope"}]}' | a int | Nope
            SOURCE | map.type='protobuf', schema.def='message M { optional Nope a = 1; }' | a int | unable to resolve Nope
            SOURCE | map.type='protobuf', schema.def='message M { optional int32 a 1; }' | a int | schema.def:1:
            SOURCE | map.type='protobuf', schema.def='import "../a.proto"; message M {}' | a int | Weir has no file ../a.proto
            SOURCE | map.type='protobuf', schema.def='message M {}', schema.message='N' | a int | one of its messages: M
            SOURCE | map.type='protobuf', schema.message='N' | a int | needs the option 'schema.def'
            SOURCE | map.type='protobuf', schema.def='message M { optional int32 amount = 1; }' | ammount int | did you mean 'amount'?
            SOURCE | map.type='protobuf', schema.def='message M { optional M m = 1; }' | a int = 'x.y' | the schema has no field 'x'
            SINK | map.type='protobuf', schema.def='message M { optional int32 a = 1; }' | a int, b int | the schema has no field 'b'
            SINK | map.type='protobuf', schema.def='message M { required int32 b = 2; optional int32 a = 1; }' | a int | field 'b' gets no value
            SINK | map.type='avro', payload='[{{a}}]' | a int | this payload must be a JSON object
            SINK | map.type='avro', payload="a='a', a.b='a'" | a int | both whole and in parts
            """)
    void unsoundOptionsAreExplained(String role, String options, String attributes, String said) {
        String type = role.equals("SINK") ? "log" : "http";
        assertThat(Run.errors("CREATE " + role + " S WITH (type='" + type + "', " + options + ") (" + attributes + ")"))
                .singleElement()
                .asString()
                .contains(said);
    }

    @Test
    void aSchemaThatIsNestedWithoutEndIsRefused() {
        assertThat(Run.errors("CREATE SINK S WITH (type='log', map.type='protobuf', schema.def='"
                        + "message M{".repeat(20_000) + "') (a int)"))
                .singleElement()
                .asString()
                .contains("nested too deeply");
    }

    @Test
    void aFieldThatTheSchemaLacksMayBeNull() {
        MessageReader reader = Messages.reader(
                "map.type='protobuf', schema.def='message M { optional int32 a = 1; }', fail.on.missing.attribute='false'",
                "a int, b int");
        assertThat(Messages.read(reader, Messages.hex("0801"))).isEqualTo("[[1,null]]");
    }

    @Test
    void binaryResponsesAreNotCutIntoLines() {
        assertThat(Run.errors("""
                        CREATE SINK C WITH (type='http-call', sink.id='c', publisher.url='http://localhost:1') (a int);
                        CREATE SOURCE R WITH (type='http-call-response', sink.id='c', map.type='avro',
                            allow.streaming.responses='true') (a int)"""))
                .map(Diagnostic::message)
                .containsOnly("binary messages cannot be streamed as lines");
    }

    @Test
    void aFileOfEventsForABinarySourceIsText() {
        StreamPlan stream = Run.compile("CREATE SOURCE S WITH (type='http', map.type='avro') (a int)")
                .plan()
                .streams()
                .get(0);
        assertThat(EventFiles.read(stream, "in.csv", "a\n7")).containsExactly(new Object[] {7});
        assertThatThrownBy(() -> EventFiles.read(stream, "in", "x")).hasMessageStartingWith("malformed JSON");
    }
}
