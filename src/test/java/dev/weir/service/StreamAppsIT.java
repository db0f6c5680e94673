package dev.weir.service;

import static dev.weir.service.Packaged.APPS;
import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.engine.event.Json;
import dev.weir.service.Packaged.Reply;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamAppsIT {
    @Test
    void aWorkerIsCreatedInactiveThenActivatedListedAndDeleted() {
        String definition = "@App:name('life') CREATE SOURCE S WITH (type='http') (n int); -- naïve 😀";
        Reply created = WEIR.admin(
                "POST",
                "/_fabric/_system" + APPS,
                Json.text(Map.of("definition", definition, "regions", List.of("eu"))));
        assertThat(created.status()).isEqualTo(201);
        assertThat(created.get("streamApps"))
                .isEqualTo(List.of(Map.of(
                        "name",
                        "life",
                        "definition",
                        definition,
                        "regions",
                        List.of(),
                        "isActive",
                        false,
                        "status",
                        "inactive")));
        assertThat(created.get("warnings")).isEqualTo(List.of("'regions' has no effect: Weir is one region"));
        assertThat(WEIR.define("POST", "", definition).status()).isEqualTo(409);
        assertThat(WEIR.post("/life/S", "{\"n\":1}").status()).isEqualTo(503);

        assertThat(WEIR.activate("life", true).get("streamApps[0].isActive")).isEqualTo(true);
        assertThat(WEIR.post("/life/S", "{\"n\":1}").status()).isEqualTo(202);
        assertThat(WEIR.admin("GET", APPS, "").get("streamApps[?(@.name == 'life')].isActive"))
                .isEqualTo(List.of(true));
        assertThat(WEIR.admin("GET", APPS + "/life", "").get("streamApps[0].definition"))
                .isEqualTo(definition);

        assertThat(WEIR.activate("life", false).status()).isEqualTo(200);
        assertThat(WEIR.post("/life/S", "{\"n\":1}").message()).isEqualTo("worker 'life' is not active");
        assertThat(WEIR.admin("DELETE", APPS + "/life", "").status()).isEqualTo(204);
        assertThat(WEIR.post("/life/S", "{\"n\":1}").status()).isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource({
        "GET,''",
        "POST,''",
        "POST,/validate",
        "GET,/samples",
        "GET,/w",
        "PUT,/w",
        "DELETE,/w",
        "PATCH,/w/active?active=true",
        "POST,/query/w",
        "POST,/http/w/S"
    })
    void everyRouteNeedsTheKey(String method, String path) {
        for (String prefix : List.of(APPS, "/_fabric/_system" + APPS, "/_fabric;x/_system" + APPS)) {
            assertThat(WEIR.call(method, prefix + path, "{}").status()).isEqualTo(401);
            assertThat(WEIR.call(method, prefix + path, "{}", "Authorization", "apikey wrong")
                            .status())
                    .isEqualTo(401);
        }
        assertThat(WEIR.call("GET", "/_weir/workers/w/dead-letters", "").status())
                .isEqualTo(401);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            GET    | /none                   | ``                   | 404 | there is no worker named 'none'
            GET    | /a%00b                  | ``                   | 404 | there is no worker named
            PUT    | /none                   | {"definition":"x"}   | 404 | there is no worker named 'none'
            DELETE | /none                   | ``                   | 404 | there is no worker named 'none'
            PATCH  | /none/active?active=true | ``                  | 404 | there is no worker named 'none'
            PATCH  | /none/active            | ``                   | 400 | the parameter 'active' must be true or false
            POST   | /query/none             | {"query":"from T"}   | 404 | there is no worker named 'none'
            POST   | /http/none/S            | {}                   | 404 | there is no worker named 'none'
            POST   | ``                      | ``                   | 400 | a string in 'definition'
            POST   | ``                      | {"definition":5}     | 400 | a string in 'definition'
            POST   | /validate               | {"definition":       | 400 | malformed JSON at line 1
            POST   | /validate               | {"definition":"x y"} | 422 | definition:1:1: error: expected a definition or a query but found 'x'
            DELETE | ``                      | ``                   | 405 | method not allowed
            """)
    void aBadRequestGetsMacrometasErrorBody(String method, String path, String body, int status, String message) {
        Reply reply = WEIR.admin(method, APPS + path, body);
        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.message()).contains(message);
        assertThat(reply.body()).startsWith("{\"error\":true,\"code\":" + status + ",\"errorNum\":");
    }

    @Test
    void aWorkerPastItsLimitsGetsAClearError() {
        assertThat(WEIR.define("POST", "", "-- " + "x".repeat(1 << 20)).message())
                .contains("larger than the limit of 1 MB")
                .hasSizeLessThan(500);
        String nested = "CREATE STREAM S (n int); INSERT INTO O SELECT %sn%s AS n FROM S";
        assertThat(WEIR.define("POST", "", nested.formatted("(".repeat(50_000), ")".repeat(50_000)))
                        .message())
                .contains("nested more than 200 deep");
        assertThat(WEIR.define("POST", "/validate", nested.formatted("coalesce(".repeat(200), ")".repeat(200)))
                        .status())
                .isEqualTo(200);
    }

    @Test
    void everySampleCanBeDeployed() {
        List<?> samples = (List<?>) WEIR.admin("GET", APPS + "/samples", "").get("streamAppSamples");
        assertThat(samples).hasSize(3).allSatisfy(sample -> {
            assertThat(WEIR.define("POST", "", (String) ((Map<?, ?>) sample).get("definition"))
                            .get("warnings"))
                    .isEqualTo(List.of());
            assertThat(WEIR.activate((String) ((Map<?, ?>) sample).get("name"), true)
                            .status())
                    .isEqualTo(200);
        });
    }

    @Test
    void anUpdateKeepsTheStateOfUnchangedQueriesAndListsTheRest() {
        String worker = """
                CREATE STREAM S (n int);
                CREATE TABLE Kept (total long);
                CREATE TABLE Changed (total long);
                UPDATE OR INSERT INTO Kept ON true SELECT sum(n) AS total FROM S;
                @info(name='recent') UPDATE OR INSERT INTO Changed ON true SELECT sum(n) AS total FROM S WINDOW SLIDING_LENGTH(%d);
                """;
        WEIR.deploy("edited", worker.formatted(5));
        WEIR.feed("edited", "S", "{\"n\":10}");

        assertThat(WEIR.define("PUT", "/edited", "-- A comment.\n" + worker.formatted(6))
                        .get("resetQueries"))
                .isEqualTo(List.of("recent"));
        WEIR.feed("edited", "S", "{\"n\":1}");
        assertThat(WEIR.query("edited", "FROM Kept")).isEqualTo("[[11]]");
        assertThat(WEIR.query("edited", "FROM Changed")).isEqualTo("[[1]]");

        assertThat(WEIR.define("PUT", "/edited", worker.formatted(5)).get("resetQueries"))
                .isEqualTo(List.of("recent"));
        WEIR.feed("edited", "S", "{\"n\":2}");
        assertThat(WEIR.query("edited", "FROM Changed")).isEqualTo("[[2]]");
        assertThat(WEIR.define("PUT", "/edited", "@App:name('other') " + worker.formatted(5))
                        .status())
                .isEqualTo(422);
    }

    @Test
    void aWindowClosesWithNoFurtherInputAndAcrossAPause() {
        WEIR.deploy(
                "timed",
                "CREATE STREAM S (n int); CREATE TABLE Closed (n long) AS SELECT count() AS n FROM S WINDOW TUMBLING_TIME(1 sec)");
        WEIR.feed("timed", "S", "[{\"n\":1},{\"n\":2}]");
        WEIR.activate("timed", false);
        WEIR.activate("timed", true);
        await().until(() -> WEIR.query("timed", "FROM Closed").equals("[[2]]"));
    }

    @Test
    void activationRefusesATakenPathAndAVariableWithNoValue() {
        String source = "CREATE SOURCE S WITH (type='http', receiver.url='/hooks/taken') (n int)";
        WEIR.deploy("owner", source);
        WEIR.define("POST", "", "@App:name('rival') " + source);
        assertThat(WEIR.activate("rival", true).message())
                .isEqualTo("worker 'owner' already listens at the path of source S");

        WEIR.define("POST", "", "@App:name('unset') CREATE SINK S WITH (type='http', publisher.url='${HOME}') (n int)");
        assertThat(WEIR.activate("unset", true).message()).contains("${HOME} has no value here", "set WEIR_VAR_HOME");
    }

    @Test
    void metricsCountForEachWorker() {
        WEIR.deploy(
                "metered",
                "CREATE SOURCE S WITH (type='http') (v object); INSERT INTO O SELECT sum(cast(v, 'int')) AS total FROM S");
        WEIR.post("/metered/S?wait=true", "[{\"v\":1},{\"v\":\"x\"},{\"v\":2}]");
        WEIR.post("/metered/S", "{}");
        assertThat(WEIR.call("GET", "/q/metrics", "").body())
                .contains(
                        "weir_events_in_total{worker=\"metered\"} 3.0",
                        "weir_events_out_total{worker=\"metered\"} 2.0",
                        "weir_errors_total{stage=\"query\",worker=\"metered\"} 1.0",
                        "weir_errors_total{stage=\"source\",worker=\"metered\"} 1.0",
                        "weir_latency_seconds_count{worker=\"metered\"} 1.0",
                        "weir_backlog_events{worker=\"metered\"}")
                .containsPattern("weir_state_bytes\\{worker=\"metered\"} [1-9]");
        assertThat(WEIR.deadLetters("metered", "event")).containsExactly(Map.of("v", "x"));
        assertThat(WEIR.deadLetters("metered", "cause"))
                .containsExactly("cast: expected an int but got the string \"x\"");

        WEIR.admin("DELETE", APPS + "/metered", "");
        assertThat(WEIR.call("GET", "/q/metrics", "").body()).doesNotContain("metered");
    }

    @Test
    void healthAndOpenApiAreOpen() {
        assertThat(WEIR.call("GET", "/q/health", "").get("status")).isEqualTo("UP");
        assertThat(WEIR.call("GET", "/q/openapi", "").body())
                .contains("/_fabric/{fabric}/_api/streamapps/query/{name}", "DefinitionRequest");
    }
}
