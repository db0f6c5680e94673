package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.engine.event.Json;
import dev.weir.testing.TestDatabase;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class S3IT {
    private static String sink(String url, String secret, String options) {
        return """
                CREATE SINK S WITH (type='s3', endpoint.url='%s', aws.access.key='%s', aws.secret.key='%s',
                    bucket.name='logs', object.path='by/{{place}}', map.type='text', payload='{{n}}', %s)
                    (place string, n int)""".formatted(url, S3Proxy.KEY_ID, secret, options);
    }

    private static String events(String place, int... numbers) {
        return Json.text(IntStream.of(numbers)
                .mapToObj(n -> Map.of("place", place, "n", n))
                .toList());
    }

    /** What a store holds if every request took effect, whatever its answer was. */
    private static Collection<String> stored(Receiver store) {
        Map<String, String> objects = new HashMap<>();
        store.requests.forEach(request -> objects.put(request.target(), request.body()));
        return objects.values();
    }

    private static String shown(String worker) {
        return WEIR.admin("GET", Packaged.APPS + "/" + worker, "").body();
    }

    @Test
    void aRetryRepeatsItsObjectsThoughMoreEventsHaveCome() throws IOException {
        try (Receiver store = new Receiver()) {
            store.answer = body -> body.startsWith("1") ? 200 : 500;
            store.reply = body -> "<Error><Code>InternalError</Code><Message>" + Shared.SECRET + "</Message></Error>";
            WEIR.deploy("s3retried", sink(store.url(), "${token}", "flush.size='3', flush.interval='1 hour'"));
            WEIR.feed("s3retried", "S", events("a", 1, 2));
            WEIR.feed("s3retried", "S", events("a", 3, 4));
            await().untilAsserted(() -> assertThat(shown("s3retried"))
                    .contains("could not put an object: the store answered 500 InternalError"));

            WEIR.feed(
                    "s3retried",
                    "S",
                    "[{\"place\":\"..\",\"n\":0}," + events("a", 5, 6).substring(1));
            store.answer = body -> 200;

            await().untilAsserted(() -> assertThat(store.accepted()).containsExactly("1\n2\n3\n", "4\n", "5\n6\n"));
            assertThat(stored(store)).containsExactlyInAnyOrderElementsOf(store.accepted());
            await().untilAsserted(() -> assertThat(WEIR.deadLetters("s3retried", "cause"))
                    .containsExactly("a segment of object.path cannot be empty, '.' or '..'"));
            assertThat(shown("s3retried") + WEIR.output()).doesNotContain(Shared.SECRET);
            await().untilAsserted(() -> assertThat(shown("s3retried")).contains("\"status\":\"running\""));
        }
    }

    @Test
    @Tag("long")
    void aRealStoreTakesTheSignaturesAndGetsItsBucket() throws IOException {
        try (S3Proxy store = new S3Proxy(Shared.SECRET)) {
            WEIR.deploy(
                    "s3stored",
                    sink(
                            store.url(),
                            "${token}",
                            "flush.size='2', flush.interval='500', storage.class='standard-ia', bucket.acl='private'"));
            WEIR.feed("s3stored", "S", events("a", 1, 2, 3));
            WEIR.feed("s3stored", "S", events("é +*~&=?#/%41", 4));
            await().untilAsserted(() -> assertThat(store.objects("logs"))
                    .as(() -> shown("s3stored"))
                    .containsExactlyInAnyOrder("by/a:1\n2\n", "by/a:3\n", "by/é +*~&=?#%2F%2541:4\n"));

            WEIR.deploy("s3forged", sink(store.url(), "wrong", "flush.size='1'"));
            WEIR.feed("s3forged", "S", events("b", 5));
            await().untilAsserted(() ->
                    assertThat(shown("s3forged")).contains("the store answered 403 SignatureDoesNotMatch"));
            WEIR.activate("s3forged", false);

            // This store has no versioning, but says so only to a request whose signature holds.
            WEIR.deploy("s3versioned", sink(store.url(), "${token}", "versioning.enabled='true'"));
            WEIR.feed("s3versioned", "S", events("b", 6));
            await().untilAsserted(() -> assertThat(shown("s3versioned"))
                    .contains("could not turn versioning on: the store answered 501 NotImplemented"));
            WEIR.activate("s3versioned", false);
        }
    }

    @Test
    @Tag("long")
    void aCrashBeforeTheAnswerDoublesNoEvent() throws IOException {
        TestDatabase database = TestDatabase.create();
        Map<String, String> settings = Map.of("WEIR_DB_URL", database.setting(database.port()));
        CompletableFuture<Void> asked = new CompletableFuture<>();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        try (Receiver store = new Receiver()) {
            store.answer = body -> {
                asked.complete(null);
                return status.join();
            };
            try (Packaged first = Packaged.serve(settings)) {
                first.deploy(
                        "s3crashed",
                        sink(
                                store.url(),
                                "secret",
                                "flush.size='3', flush.interval='100', socket.idle.timeout='60000'"));
                first.feed("s3crashed", "S", events("a", 1));
                await().until(asked::isDone);
                first.feed("s3crashed", "S", events("a", 2, 3));
                first.kill();
            } finally {
                status.complete(200);
            }
            try (Packaged second = Packaged.serve(settings)) {
                await().untilAsserted(() ->
                        assertThat(store.accepted()).as(second::output).containsExactly("1\n", "1\n", "2\n3\n"));
                assertThat(stored(store)).containsExactlyInAnyOrder("1\n", "2\n3\n");
            }
        }
    }
}
