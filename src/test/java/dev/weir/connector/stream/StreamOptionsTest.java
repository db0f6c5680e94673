package dev.weir.connector.stream;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.testing.Run;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamOptionsTest {
    /** What the worker reads, then what it publishes to. */
    private static String ends(String definition) {
        WorkerPlan plan = Run.compile(definition + "; INSERT INTO Out FROM S").plan();
        return Stream.concat(
                        StreamSource.allOf(plan).stream().map(source -> "from " + source.origin()),
                        EpochSink.allOf(plan, StreamSink.class).stream()
                                .map(sink -> "to " + sink.target(new Object[] {7})))
                .collect(joining(", "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            CREATE STREAM S (n int)                                                    | from c8locals.S
            CREATE STREAM S GLOBAL (n int)                                             | from c8globals.S
            CREATE STREAM S WITH (replication.type='GLOBAL') (n int)                   | from c8globals.S
            CREATE SOURCE STREAM S (n int)                                             | from c8locals.S
            CREATE SOURCE GLOBAL S WITH (type='stream', stream.list='a, c8locals.b') (n int) | from c8globals.a, from c8locals.b
            CREATE SOURCE S WITH (source.type='stream', streams.list='foo') (n int)    | from c8locals.foo
            CREATE SOURCE S WITH (type='database', collection='C') (n int)             | from C
            CREATE SOURCE S WITH (type='http') (n int); CREATE STREAM Unread (n int)   | ""
            CREATE SINK STREAM GLOBAL S (n int)                                        | to c8globals.S
            CREATE SINK S WITH (type='inMemory', topic='t{{n}}') (n int)               | to c8locals.t7
            @sink(type='c8streams', stream='x', replication.type='global') define stream S (n int) | to c8globals.x
            """)
    void aDefinitionNamesItsStreams(String definition, String ends) {
        assertThat(ends(definition)).isEqualTo(ends);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            SOURCE S WITH (type='stream', stream.list='a,,b')                 | 'a,,b' cannot be the name of a stream
            SOURCE S WITH (type='stream', stream.list='a', topic='b')         | the stream is named twice
            SOURCE S WITH (type='stream', stream.url='pulsar://b')            | option 'stream.url' is not supported
            SOURCE LOCAL S WITH (type='stream', replication.type='global')    | this contradicts LOCAL
            SOURCE S WITH (type='database')                                   | the database source needs the option 'collection'
            SOURCE S WITH (type='database', collection='_w1_x')               | '_w1_x' cannot be the name of a collection
            SINK S WITH (type='database', collection='C', map.type='csv')     | a collection holds JSON, not csv
            SINK S WITH (type='stream', stream='{{m}}')                       | the stream has no attribute 'm'
            SINK S WITH (type='stream', key.shared.attributes='n, m')         | 'n, m' names something that is no attribute of the stream
            """)
    void anUnsoundOptionIsAnError(String definition, String message) {
        assertThatThrownBy(() -> Worker.compile(
                        new SourceText("w", "CREATE " + definition + " (n int)"), "w", Variables.from(Map.of())))
                .isInstanceOfSatisfying(
                        InvalidWorkerException.class,
                        invalid -> assertThat(invalid.errors().get(0).message()).isEqualTo(message));
    }
}
