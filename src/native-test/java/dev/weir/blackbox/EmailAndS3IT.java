package dev.weir.blackbox;

import static dev.weir.blackbox.Artifact.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.connector.email.SmtpServer;
import dev.weir.service.Packaged;
import dev.weir.service.Receiver;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EmailAndS3IT {
    @Test
    void anEmailIsRetriedUnderItsIdAndARefusedOneIsKept() throws Exception {
        try (SmtpServer server = new SmtpServer(SmtpServer.Security.STARTTLS, Artifact.SECRET)) {
            server.answer = 451;
            WEIR.deploy("mailing", """
                    CREATE SINK S WITH (type='email', host='localhost', port='%d', mail.smtp.starttls.enable='true',
                        ssl.ca.certificates=\"""%s\""", username='weir', password='${secret}', address='weir@example.org',
                        to='{{who}}@example.com', subject='Für {{who}}') (who string)""".formatted(server.port(), SmtpServer.pem()));
            WEIR.feed("mailing", "S", "[{\"who\":\"ann\"},{\"who\":\"550\"}]");
            await().untilAsserted(() -> assertThat(
                            WEIR.admin("GET", Packaged.APPS + "/mailing", "").body())
                    .contains("the server answered 451 to the message"));
            assertThat(WEIR.call("GET", "/q/health", "").status()).isEqualTo(200);

            server.answer = 250;
            await().untilAsserted(() -> assertThat(WEIR.deadLetters("mailing", "cause"))
                    .containsExactly("the server answered 550 5.1.1 to a recipient (attempt 3)"));
            assertThat(server.mails)
                    .hasSizeGreaterThan(1)
                    .extracting(mail -> mail.parsed().getMessageID())
                    .containsOnly(server.last().parsed().getMessageID());
            assertThat(server.last().parsed().getSubject()).isEqualTo("Für ann");
            assertThat(WEIR.output()).doesNotContain(Artifact.SECRET, "550@example.com");
            WEIR.activate("mailing", false);
        }
    }

    @Test
    void eventsAreGatheredIntoASignedObject() throws IOException {
        try (Receiver store = new Receiver()) {
            WEIR.deploy("objects", """
                    CREATE SINK S WITH (type='s3', endpoint.url='%s', aws.access.key='id', aws.secret.key='${secret}',
                        aws.session.token='session', bucket.name='logs', object.path='n', versioning.enabled='true',
                        storage.class='standard-ia', content.type='text/csv', flush.size='2', flush.interval='1 hour',
                        map.type='csv', map.header='true') (n int)""".formatted(store.url()));
            WEIR.feed("objects", "S", "{\"n\":1}");
            WEIR.feed("objects", "S", "{\"n\":2}");
            await().until(() -> store.requests.size() == 2);

            Receiver.Request versioning = store.requests.remove();
            assertThat(versioning.target()).isEqualTo("/logs?versioning");
            assertThat(versioning.body()).contains("<Status>Enabled</Status>");
            Receiver.Request put = store.requests.remove();
            assertThat(put.method() + " " + put.target()).matches("PUT /logs/n/\\d{8}T\\d{9}Z-[0-9a-f-]{36}\\.csv");
            assertThat(put.body()).isEqualTo("n\n1\n2\n");
            assertThat(put.headers().getFirst("Authorization")).startsWith("AWS4-HMAC-SHA256 Credential=id/");
            assertThat(Stream.of("Content-Type", "x-amz-storage-class", "x-amz-security-token")
                            .map(put.headers()::getFirst))
                    .containsExactly("text/csv", "STANDARD_IA", "session");
        }
    }
}
