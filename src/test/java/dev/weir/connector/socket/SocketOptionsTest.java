package dev.weir.connector.socket;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SocketOptionsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '§', textBlock = """
            SOURCE | type='kafkaMultiDC'                                      | Weir lacks kafkaMultiDC
            SINK   | type='googlepubsub'                                      | Weir lacks Google Pub/Sub
            SINK   | type='grpc'                                              | Weir lacks gRPC
            SOURCE | type='Prometheus'                                        | Weir lacks the Prometheus connector
            SINK   | type='mqt'                                               | did you mean 'mqtt'?
            SINK   | type='pigeon'                                            | use one of:
            SOURCE | type='tcp', port='65536'                                 | from 1 to 65535
            SOURCE | type='tcp', context='a b'                                | use a path
            SOURCE | type='tcp', host='http://a'                              | write a name or an address
            SOURCE | type='tcp', max.message.size='16777217'                  | from 1 to 16777216
            SOURCE | type='tcp', idle.timeout='soon'                          | from -1 to
            SOURCE | type='tcp', tls.enabled='true'                           | needs the option 'keystore.path'
            SOURCE | type='tcp', truststore.path='a', truststore.password='b' | needs the option 'keystore.path'
            SOURCE | type='tcp', keystore.path='a'                            | needs the option 'keystore.password'
            SINK   | type='tcp', url='tcp://me:pw@host:1'                     | no user or password
            SINK   | type='tcp', url='tcp://host:0'                           | tcp://host:port or tls://host:port
            SINK   | type='tcp', url='tcp://host', sync='yes'                 | use true, false or one
            SINK   | type='websocket', url='http://host'                      | ws://host:port or wss://host:port
            SINK   | type='websocket', url='ws://h', headers='A:{{n}}'        | cannot hold a placeholder
            SINK   | type='websocket', url='ws://h', sub.protocol='a;b'       | write names
            SINK   | type='sse-server', server.port='1', allowed.origins='a'  | write origins
            SINK   | type='sse-server', server.port='1', basic.auth.username='a' | needs a user name and a password
            SOURCE | type='mqtt', url='tcp://h', topic='a/#/b'                | write a topic
            SOURCE | type='mqtt', url='tcp://h', topic='a+'                   | write a topic
            SOURCE | type='mqtt', url='tcp://h/a', topic='a'                  | has no path
            SOURCE | type='mqtt', url='tcp://h', topic='a', password='p'      | needs the option 'username'
            SINK   | type='mqtt', url='tcp://h', topic='a/+'                  | with no + or #
            SINK   | type='mqtt', url='tcp://h', topic='{{m}}'                | has no attribute 'm'
            """)
    void unsoundOptionsAreRefused(String role, String options, String words) {
        assertThat(Run.errors(worker(role, options)))
                .singleElement()
                .satisfies(error ->
                        assertThat(error.message() + " " + error.advice()).contains(words));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '§', textBlock = """
            SINK   | type='tcp', url='tcp://h', worker.threads='10'                   | 'worker.threads' has no effect
            SINK   | type='tcp', url='tcp://h', ssl.verification.disabled='true'      | 'ssl.verification.disabled' has no effect
            SOURCE | type='tcp', tls.enabled='false', keystore.path='a'               | 'keystore.path' has no effect
            SOURCE | type='sse-server', receiver.url='http://h', worker.count='2'     | 'worker.count' has no effect
            SOURCE | type='mqtt', url='tcp://h', topic='a', message.retain='true'     | 'message.retain' has no effect
            SOURCE | type='mqtt', url='tcp://h', topic='a', quality.of.service='2'    | of 1 at most
            SINK   | type='mqtt', url='tcp://h', topic='a', clean.session='false'     | 'clean.session' has no effect
            """)
    void anOptionThatDoesNothingGetsAWarning(String role, String options, String words) {
        assertThat(Run.compile(worker(role, options)).warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).contains(words));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '§', textBlock = """
            SOURCE | type='mqtt', url='tcp://h:1883', topic='t', clean.session="true", quality.of.service="1", keep.alive="60", connection.timeout="30"
            SINK   | type='mqtt', url='tcp://h:1883', topic='t', clean.session="true", message.retain="false", client.id='c', username='u', password='p'
            SOURCE | type='sse', receiver.url='http://localhost:8020/testsse', headers="'A:b'"
            SINK   | type='sse-server', server.port='8020', server.path='testsse', headers="'A:b'"
            SOURCE | type='tcp', context='abc'
            SINK   | type='tcp', url='tcp://my_host:8080/abc', sync='true', tcp.no.delay='false', keep.alive='false'
            """)
    void theManualsOptionsAreTaken(String role, String options) {
        assertThat(Run.compile(worker(role, options)).warnings()).isEmpty();
    }

    @Test
    void twoConnectorsCannotBeOneMqttClient() {
        String options = " WITH (type='mqtt', url='tcp://h', topic='t', client.id='c') (n int);";
        assertThat(Run.errors("CREATE SOURCE A" + options + "CREATE SINK B" + options))
                .hasSize(2)
                .allMatch(error -> error.message().endsWith("has the same client.id"));
    }

    private static String worker(String role, String options) {
        return "CREATE " + role + " S WITH (" + options + ") (n int)";
    }
}
