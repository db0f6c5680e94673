package dev.weir.connector.email;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.connector.email.SmtpServer.Security;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.format.Formats;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.testing.Run;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.mail.Multipart;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmailSinkTest {
    private static final UUID KEY = UUID.fromString("00000000-0000-4000-8000-000000000001");
    private static final String PASSWORD = "s3cret";
    private static final String SUBJECT = "subject='Hi', to='a@example.com'";
    private static final Vertx VERTX = Vertx.vertx();

    private static SmtpServer plain;

    @BeforeAll
    static void start() throws Exception {
        plain = new SmtpServer(Security.NONE, PASSWORD);
    }

    @AfterAll
    static void stop() {
        VERTX.close().toCompletionStage().toCompletableFuture().join();
        plain.close();
    }

    private static String definition(String options) {
        return "CREATE SINK S WITH (type='email', address='Wéir <weir@example.org>', " + options + ") (v object)";
    }

    private static Sink.Publisher open(String options, Map<String, String> environment) {
        WorkerPlan plan = Run.compile(definition("username='weir', password='" + PASSWORD + "', " + options))
                .plan();
        StreamPlan stream = plan.streams().get(0);
        Endpoint sink = stream.sinks().get(0);
        return new EmailSink(
                        new Sink.Setting(
                                "test",
                                plan,
                                stream,
                                sink.options(),
                                Formats.writer(sink, stream.attributes()),
                                warning -> {}),
                        environment)
                .open(VERTX);
    }

    private static Sink.Publisher open(String host, int port, String options) {
        return open("host='" + host + "', port='" + port + "', " + options, Map.of());
    }

    private static Sink.Publisher open(String options) {
        return open("127.0.0.1", plain.port(), "ssl.enable='false', " + options);
    }

    private static void send(Sink.Publisher publisher, Object value) {
        publisher
                .publish(new Sink.Delivery(
                        new Object[] {value},
                        KEY,
                        Run.START,
                        answers -> Uni.createFrom().voidItem()))
                .await()
                .atMost(Duration.ofSeconds(60));
    }

    private static void assertFails(Sink.Publisher publisher, Object value, String cause, boolean isRefusal) {
        assertThatThrownBy(() -> send(publisher, value))
                .hasMessage(cause)
                .isInstanceOfSatisfying(
                        DeliveryException.class,
                        failure -> assertThat(failure.isRefusal()).isEqualTo(isRefusal));
    }

    @Test
    void anEventBecomesAnEmail() throws Exception {
        send(open("""
                        to='Zoë "Z" <z@example.com>, {{v}}@example.com', cc='c@example.com', bcc='hidden@example.com',
                        subject='For {{v}}', mail.smtp.from='bounces@example.org', map.type='text', payload='é {{v}}'"""), "ann");

        MimeMessage mail = plain.last().parsed();
        assertThat(plain.last().sender()).isEqualTo("bounces@example.org");
        assertThat(plain.last().recipients())
                .containsExactly("z@example.com", "ann@example.com", "c@example.com", "hidden@example.com");
        assertThat(mail.getAllRecipients())
                .extracting(address -> ((InternetAddress) address).getAddress())
                .containsExactly("z@example.com", "ann@example.com", "c@example.com");
        assertThat(((InternetAddress) mail.getAllRecipients()[0]).getPersonal()).isEqualTo("Zoë \"Z\"");
        assertThat(((InternetAddress) mail.getFrom()[0]).getPersonal()).isEqualTo("Wéir");
        assertThat(mail.getSubject()).isEqualTo("For ann");
        assertThat(mail.getMessageID()).isEqualTo("<" + KEY + "@example.org>");
        assertThat(mail.getContent()).isEqualTo("é ann\r\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x\r\nBcc: evil@example.com\r\n\r\nbody",
                "x\n.\nMAIL FROM:<evil@example.com>\r.\r",
                "=?UTF-8?Q?other?=",
                "🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂🙂 é"
            })
    void aValueAddsNoHeaderAndEndsNoMessage(String value) throws Exception {
        send(open("to='a@example.com', subject='{{v}}', map.type='text', payload='{{v}}!'"), value);

        MimeMessage mail = plain.last().parsed();
        assertThat(mail.getSubject()).isEqualTo(value.replaceAll("[\r\n]+", " "));
        assertThat(mail.getHeader("Bcc")).isNull();
        assertThat(mail.getContent()).isEqualTo(value.replaceAll("\r?\n", "\r\n") + "!\r\n");
        assertThat(new String(plain.last().content(), UTF_8)).doesNotContainPattern("(?<!\r)\n|\r(?!\n)");
    }

    @Test
    void aLongMessageArrivesWhole() throws Exception {
        String lines = "line\r\n".repeat(10_000) + "x".repeat(5000) + "\r\n";
        send(open(SUBJECT + ", map.type='text', payload='{{v}}'"), lines);
        assertThat(plain.last().parsed().getContent()).isEqualTo(lines);
    }

    @Test
    void onlyAPlaceholderByItselfGivesSeveralRecipients() {
        Sink.Publisher whole = open("to='{{v}}', subject='Hi'");
        for (Object list : List.of("a@example.com, B <b@example.com>", List.of("a@example.com", "b@example.com"))) {
            send(whole, list);
            assertThat(plain.last().recipients()).containsExactly("a@example.com", "b@example.com");
        }
        assertThatThrownBy(() -> send(whole, null)).hasMessage("this event has no recipient");
        assertThatThrownBy(() -> send(whole, "a@example.com,".repeat(101)))
                .hasMessage("'to' holds more than 100 addresses");

        Sink.Publisher part = open("to='{{v}}@example.com', subject='Hi'");
        for (String hostile : List.of("a@evil.example, b", "a>\r\nRCPT TO:<b", "<a@evil.example> b", "")) {
            assertThatThrownBy(() -> send(part, hostile))
                    .isInstanceOf(EventException.class)
                    .hasMessage("'to' holds something that is not an email address for this event");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.type='text', payload='<p>{{v}}</p>' | <p>&lt;b&gt;&amp;</p>
            map.type='text', mustache.enabled='true', payload='{{v}} {{{v}}}' | &lt;b&gt;&amp; <b>&
            map.type='xml', payload='<p>Hi {{v}}</p>' | <p>Hi &lt;b&gt;&amp;</p>
            """)
    void valuesAreEscapedOnceInHtml(String format, String expected) throws Exception {
        send(open(SUBJECT + ", content.type='text/html', " + format), "<b>&");
        assertThat(plain.last().parsed().isMimeType("text/html")).isTrue();
        assertThat(plain.last().parsed().getContent()).isEqualTo(expected + "\r\n");
    }

    @Test
    void aBinaryMessageIsAnAttachment() throws Exception {
        send(open(SUBJECT + ", map.type='protobuf', schema.def='message M { optional bytes v = 1; }'"), "/w==");
        assertThat(((Multipart) plain.last().parsed().getContent())
                        .getBodyPart(0)
                        .getInputStream())
                .hasBinaryContent(new byte[] {0x0a, 1, -1});
    }

    @Test
    void onlyA5xxAboutThisEmailIsARefusal() throws Exception {
        Sink.Publisher sink = open("to='ok@example.com, {{v}}@example.com', subject='Hi'");
        int before = plain.mails.size();
        assertFails(sink, 451, "the server answered 451 4.1.1 to a recipient", false);
        assertFails(sink, 550, "the server answered 550 5.1.1 to a recipient", true);
        assertThat(plain.mails).hasSize(before);
        send(sink, "b");
        assertThat(plain.mails).hasSize(before + 1);

        try (SmtpServer other = new SmtpServer(Security.NONE, "another")) {
            assertFails(
                    open("127.0.0.1", other.port(), "ssl.enable='false', " + SUBJECT),
                    "a",
                    "the server answered 535 to the log-in",
                    false);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            TLS | ssl.enable='true'
            STARTTLS | mail.smtp.starttls.enable='true'
            """)
    void aCertificateMustBeTrustedAndNameTheHost(Security security, String option) throws Exception {
        try (SmtpServer server = new SmtpServer(security, PASSWORD)) {
            String options = SUBJECT + ", mail.smtp.connectiontimeout='30000', " + option;
            String trusting = options + ", ssl.ca.certificates=\"\"\"" + SmtpServer.pem() + "\"\"\"";
            assertFails(
                    open("localhost", server.port(), options),
                    "a",
                    "TLS failed: the certificate is not trusted",
                    false);
            assertFails(
                    open("127.0.0.1", server.port(), trusting),
                    "a",
                    "TLS failed: the certificate is not valid for this host",
                    false);
            assertThat(server.mails).isEmpty();

            send(open("localhost", server.port(), trusting), "a");
            send(open("127.0.0.1", server.port(), options + ", mail.smtp.ssl.trust='*'"), "a");
            assertThat(server.mails).hasSize(2);
        }
    }

    @Test
    void aServerThatCannotBeUsedIsNamedAsTheCause() throws IOException {
        assertFails(
                open("127.0.0.1", plain.port(), SUBJECT + ", mail.smtp.starttls.enable='true'"),
                "a",
                "the server does not offer STARTTLS",
                false);
        assertFails(
                open("127.0.0.1", plain.port(), SUBJECT), "a", "TLS failed: the destination does not speak TLS", false);
        int port;
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = silent.getLocalPort();
            assertFails(
                    open("127.0.0.1", port, SUBJECT + ", ssl.enable='false', mail.smtp.timeout='100'"),
                    "a",
                    "no answer came within 100 ms",
                    false);
        }
        assertFails(open("127.0.0.1", port, SUBJECT), "a", "the connection was refused", false);
    }

    @Test
    void theRulesOnAddressesHold() {
        Sink.Publisher sink = open(
                SUBJECT + ", ssl.enable='false', host='localhost', port='" + plain.port() + "'",
                Map.of("WEIR_EGRESS_DENY", "loopback"));
        assertThatThrownBy(() -> send(sink, "a"))
                .isInstanceOf(EventException.class)
                .hasMessage("Weir may not connect to the host: its address is in WEIR_EGRESS_DENY");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            to='a@b' | needs a username and a password
            auth='false' | has no recipient
            auth='false', to='a@b; c@d' | is not an email address
            auth='false', to='a@b', port='70000' | use a number from 1 to 65535
            auth='false', to='a@b', attachments='a.txt' | cannot send the server's files
            auth='false', to='a@b', ssl.enable='true', mail.smtp.starttls.enable='true' | cannot both
            auth='false', to='a@b', ssl.ca.certificates='ca.pem' | not a certificate in PEM
            auth='false', to='a@b', mail.smtp.localhost='a b' | is not a host
            """)
    void unsoundOptionsAreExplained(String options, String said) {
        assertThat(Run.errors(definition("host='localhost', subject='Hi', " + options)))
                .singleElement()
                .asString()
                .contains(said);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            auth='false', username='u' | option 'username' has no effect
            username='u', password='p', ssl.enable='false' | the password is sent without TLS
            auth='false', mail.smtp.ssl.trust='other' | option 'mail.smtp.ssl.trust' has no effect
            auth='false', mail.smtp.starttls.enable='true', mail.smtp.starttls.required='false' | option 'mail.smtp.starttls.required' has no effect
            """)
    void idleAndRiskyOptionsAreReported(String options, String warning) {
        assertThat(Run.compile(definition("host='localhost', " + SUBJECT + ", " + options))
                        .warnings())
                .map(Diagnostic::message)
                .containsExactly(warning);
    }
}
