package dev.weir.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.store.Schema;
import dev.weir.testing.Cases;
import dev.weir.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Databases that each format's Weir left behind, made by {@code make-database} beside them. They never change. */
class UpgradeIT {
    private static final Path STORED = Path.of("src/test/resources/stored");

    /** The key that the Weir of each dump made and showed. */
    private static final Pattern KEY = Pattern.compile("-- API key: (\\S+)");

    private final TestDatabase database = TestDatabase.create();

    static IntStream formats() {
        return IntStream.rangeClosed(1, Schema.FORMAT);
    }

    @Test
    void eachMigrationIsAFormat() throws IOException {
        try (Stream<Path> migrations = Files.list(Path.of("src/main/resources/db/migration"))) {
            assertThat(migrations.count()).isEqualTo(Schema.FORMAT);
        }
    }

    @ParameterizedTest
    @MethodSource("formats")
    void aStoredDatabaseOpensWhole(int format) throws IOException {
        String dump = Cases.read(STORED.resolve("format-" + format + "/database.sql"));
        String key = KEY.matcher(dump).results().findFirst().orElseThrow().group(1);
        database.sql(dump);
        try (Receiver receiver = new Receiver();
                Packaged weir = new Packaged(
                                Map.of(
                                        "WEIR_DB_URL",
                                        database.setting(database.port()),
                                        "WEIR_VAR_receiver",
                                        receiver.url()),
                                Packaged.command())
                        .awaitListening()) {
            Function<String, Packaged.Reply> admin =
                    path -> weir.call("GET", path, "", "Authorization", "apikey " + key);
            assertThat(weir.post("/kept/Events", "{\"id\":1,\"key\":\"a\",\"amount\":1}", "Idempotency-Key", "first")
                            .get("result.duplicates"))
                    .isEqualTo(1);
            assertThat(weir.post("/kept/Events?wait=true", "{\"id\":5,\"key\":\"a\",\"amount\":16}")
                            .status())
                    .isEqualTo(200);

            await().until(() -> receiver.accepted().size() == 5);

            assertThat(receiver.accepted()).containsExactly("1", "2", "3", "4", "5");
            assertThat(dump).contains(receiver.requests.element().key());
            assertThat(Replay.stored(database, "Slid")).containsExactly("1,1", "2,2", "3,5", "4,10", "5,21");
            assertThat(Replay.stored(database, "Joined")).containsExactly("1,3", "2,4", "1,5", "3,5");
            assertThat(Replay.stored(database, "Matched")).containsExactly("1,5", "3,5");
            assertThat(Replay.stored(database, "Totals")).containsExactly("a,21", "b,10");
            assertThat(Replay.stored(database, "Closed").get(0))
                    .as("a window that ended while nobody ran it")
                    .isEqualTo("15");
            assertThat(admin.apply("/_weir/workers/kept/dead-letters").get("deadLetters[*].event.id"))
                    .isEqualTo(List.of(2));
            await().untilAsserted(() -> assertThat(admin.apply(Packaged.APPS).get("streamApps[*].status"))
                    .isEqualTo(List.of("running", "inactive")));
            assertThat(database.sql("SELECT " + Schema.STORED_FORMAT)).containsExactly("" + Schema.FORMAT);
            if (format >= 3) {
                assertThat(runStopped(weir, key, "fromStream"))
                        .as("a stream's backlog")
                        .containsExactly("1", "2");
                assertThat(runStopped(weir, key, "fromChanges"))
                        .as("the changes of Slid, before and after")
                        .containsExactly("1", "2", "3", "4", "5");
            }
        }
    }

    /** Activates a pipeline that copies its input to the collection of its name, and gives the ids that arrive there. */
    private List<String> runStopped(Packaged weir, String key, String pipeline) {
        weir.call("PATCH", "/_api/pipelines/" + pipeline + "/active?active=true", "", "Authorization", "apikey " + key);
        weir.call("POST", "/_weir/wake", "", "Authorization", "apikey " + key);
        String id = database.sql("SELECT id FROM weir.collection WHERE name = '" + pipeline + "'")
                .get(0);
        return database.sql("SELECT doc ->> 'id' FROM weir_data.c" + id + " ORDER BY _seq");
    }

    @Test
    void aDatabaseFromANewerVersionStopsARunningInstanceAndIsRefusedByAStartingOne() {
        Map<String, String> settings = Map.of("WEIR_DB_URL", database.setting(database.port()));
        String message =
                "the database has format 99, from a newer Weir, and this one reads up to format " + Schema.FORMAT;
        try (Packaged running = Packaged.serve(settings)) {
            database.sql(
                    "INSERT INTO weir.flyway_schema_history VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', 0, 'weir', now(), 1, true)");
            assertThat(running.awaitExit()).isEqualTo(1);
            assertThat(running.output()).contains(message);
        }
        Packaged starting = new Packaged(settings, Packaged.command());
        assertThat(starting.awaitExit()).isEqualTo(1);
        assertThat(starting.output()).startsWith("weir: error: " + message).hasLineCount(1);
    }
}
