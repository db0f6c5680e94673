package dev.weir.connector.call;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.testing.Run;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallOptionsTest {
    private static String worker(String sinkOptions, String sourceOptions) {
        return "CREATE SINK S WITH (type='http-call', sink.id='c', publisher.url='http://localhost'" + sinkOptions
                + ") (v string);" + ResponsesTest.source("R", sourceOptions, "n int");
    }

    private static List<String> warnings(String worker) {
        return Run.compile(worker).warnings().stream().map(Diagnostic::message).toList();
    }

    @Test
    void everyOptionOfMacrometasManualValidates() {
        assertThat(warnings(worker("""
                , method='`GET`', headers="'A:b'", https.truststore.file='t.jks', https.truststore.password='macrometa', oauth.username='u',
                oauth.password='p', consumer.key='k', consumer.secret='s', token.url='https://localhost/t', refresh.token='r',
                downloading.enabled='false', blocking.io='false', socket.idle.timeout='6000', chunk.disabled='false', ssl.protocol='TLS',
                ssl.verification.disabled='false', tls.store.type='JKS', hostname.verification.enabled='true',
                ssl.configurations="'sslEnabledProtocols:TLSv1.1,TLSv1.2','ciphers:TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256','client.enable.session.creation:true'",
                proxy.host='localhost', proxy.port='3128', proxy.username='u', proxy.password='p',
                client.bootstrap.configurations="'client.bootstrap.connect.timeout:15000','client.bootstrap.socket.reuse:true',\
                'client.bootstrap.nodelay:true','client.bootstrap.keepalive:true','client.bootstrap.sendbuffersize:1048576',\
                'client.bootstrap.recievebuffersize:1048576'",
                max.pool.active.connections='-1', min.pool.idle.connections='0', max.pool.idle.connections='100', min.evictable.idle.time='300000',
                time.between.eviction.runs='30000', max.wait.time='60000', test.on.borrow='true', test.while.idle='true', exhausted.action='1'
                """, ", http.status.code='200', allow.streaming.responses='false'")))
                .allMatch(message -> message.endsWith("has no effect"))
                .extracting(message -> message.split("'", -1)[1])
                .containsExactly(
                        "chunk.disabled",
                        "TLSv1.1",
                        "client.enable.session.creation",
                        "min.pool.idle.connections",
                        "max.pool.idle.connections",
                        "max.wait.time",
                        "test.on.borrow",
                        "test.while.idle",
                        "exhausted.action");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            max.pool.active.connections='0' | option 'max.pool.active.connections' cannot be '0'
            proxy.host='p' | option 'proxy.host' needs the option 'proxy.port'
            proxy.host='p', proxy.port='70000' | option 'proxy.port' cannot be '70000'
            proxy.host='http://p', proxy.port='1' | option 'proxy.host' cannot be 'http://p'
            consumer.key='k' | option 'consumer.key' needs the option 'token.url'
            consumer.key='k', token.url='http://t' | option 'consumer.key' needs the option 'consumer.secret'
            consumer.key='k', consumer.secret='s', token.url='t' | 't' is not an http or https URL
            consumer.key='k', consumer.secret='s', token.url='http://t', basic.auth.username='u', basic.auth.password='p' | a sink cannot use both basic authentication and OAuth 2
            ssl.configurations='ciphers:ROT13' | 'ROT13' is not a cipher that Java offers
            ssl.configurations='ciphers:${name:-ROT13}' | an item is not a cipher that Java offers
            ssl.configurations='sslEnabledProtocols:SSLv3' | sslEnabledProtocols leaves no version of TLS to speak
            client.bootstrap.configurations='client.bootstrap.nodelay:1' | client.bootstrap.nodelay in client.bootstrap.configurations must be true or false
            downloading.enabled='true' | option 'downloading.enabled' needs the option 'download.path'
            cloudevents.type='t' | option 'cloudevents.type' needs the option 'cloudevents'
            cloudevents='binary', cloudevents.source='a b' | cloudevents.source must be a URI, such as /orders or urn:shop:orders
            cloudevents='batch', method='GET' | a request with no body cannot hold a CloudEvent in batch mode
            signature='standard' | option 'signature' needs the option 'signature.secret'
            signature='standard', signature.secret='!' | a secret of Standard Webhooks is Base64, with or without whsec_ before it
            """)
    void anUnsoundSinkIsAnError(String options, String message) {
        assertThat(Run.errors(worker(", " + options, "")))
                .extracting(Diagnostic::message)
                .containsExactly(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            2xx | '2xx' matches no status code
            (2 | this pattern cannot be used: missing closing )
            ((2{999}){999}){999} | this pattern cannot be used: with its repeats spelled out, it has more than 10000 parts
            """)
    void anUnsoundStatusPatternIsAnError(String pattern, String message) {
        assertThat(Run.errors(worker("", ", http.status.code='" + pattern + "'")))
                .extracting(Diagnostic::message)
                .containsExactly(message);
    }

    @Test
    void sourcesMustFitTheirSink() {
        String streamed = ", allow.streaming.responses='true'";
        assertThat(Stream.of(
                                ResponsesTest.source("R", "", "n int"),
                                worker("", streamed) + ResponsesTest.source("Whole", "", "n int"),
                                worker(", downloading.enabled='true', download.path='a'", streamed))
                        .flatMap(worker -> Run.errors(worker).stream().map(Diagnostic::message)))
                .containsExactly(
                        "no http-call sink has the sink.id 'c'",
                        "this source streams a status that another takes whole",
                        "a download cannot be streamed");
    }

    @Test
    void whatDoesNothingIsAWarning() {
        assertThat(warnings(worker(
                        ", blocking.io='true', max.pool.active.connections='4', download.path='a', https.keystore.password='p'",
                        "")))
                .containsExactly(
                        "option 'max.pool.active.connections' has no effect",
                        "option 'download.path' has no effect",
                        "option 'https.keystore.password' has no effect");
        assertThat(
                        warnings(
                                "CREATE SINK S WITH (type='http-call', sink.id='c', publisher.url='http://localhost') (v string)"))
                .containsExactly("no source has the sink.id 'c', so the responses make no events");
    }
}
