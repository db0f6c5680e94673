package dev.weir.service;

import static dev.weir.service.Packaged.APPS;
import static dev.weir.service.Shared.DATABASE;
import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The parts of Stream QL that need the service, or that packaging could break. */
class LanguageIT {
    @Test
    void anyInstanceQueriesWindowsAndAggregations() {
        String worker = """
                CREATE STREAM Trades (symbol string, price double, at string);
                CREATE WINDOW Recent (symbol string, price double) SLIDING_LENGTH(2);
                CREATE AGGREGATION Daily SELECT symbol, %s(price) AS price FROM Trades GROUP BY symbol AGGREGATE BY at EVERY hour ... month;
                INSERT INTO Recent SELECT symbol, price FROM Trades;
                """;
        String daily =
                "SELECT AGG_TIMESTAMP, price FROM Daily ON symbol == 'a' WITHIN '2014-02-** **:**:**' PER 'days'";
        WEIR.deploy("trades", worker.formatted("avg"));
        WEIR.feed("trades", "Trades", """
                {"symbol":"a","price":1,"at":"2014-02-16 10:00:00"} {"symbol":"a","price":2,"at":"2014-02-15 10:00:00"}
                {"symbol":"b","price":9,"at":"2014-02-15 10:00:00"} {"symbol":"a","price":4,"at":"2014-02-16 01:00:00 +05:30"}""");
        try (Packaged other = Packaged.serve(Map.of("WEIR_DB_URL", DATABASE.setting(DATABASE.port())))) {
            assertThat(other.query("trades", "SELECT * FROM Recent")).isEqualTo("[[\"b\",9.0],[\"a\",4.0]]");
            assertThat(other.query("trades", "from Recent on price < 5 select count() as n"))
                    .isEqualTo("[[1]]");
            assertThat(other.query("trades", daily)).isEqualTo("[[1392422400000,3.0],[1392508800000,1.0]]");
            assertThat(other.ask("trades", daily.replace("days", "seconds")).message())
                    .contains("is kept by [hours, days, months], and not by 'seconds'");
        }

        assertThat(WEIR.define("PUT", "/trades", worker.formatted("max")).get("resetQueries"))
                .isEqualTo(List.of("Daily"));
        assertThat(WEIR.query("trades", daily)).isEqualTo("[]");
        WEIR.admin("DELETE", APPS + "/trades", "");
        assertThat(DATABASE.sql("SELECT name FROM weir.collection WHERE name LIKE '%Daily%'"))
                .isEmpty();
    }

    @Test
    void triggersAndAbsencesFireWithNoInput() {
        WEIR.deploy("ticking", """
                CREATE TRIGGER Start WITH (expression='start');
                CREATE TRIGGER Often WITH (interval=100);
                CREATE STREAM Never (n int);
                CREATE TABLE Fired (what string);
                INSERT INTO Fired SELECT 'start' AS what FROM Start#log('started');
                INSERT INTO Fired SELECT 'third' AS what FROM a=Often<3>;
                INSERT INTO Fired SELECT 'quiet' AS what FROM not Never for 200 millisec;
                """);
        await().untilAsserted(() -> assertThat(WEIR.query("ticking", "FROM Fired ORDER BY what"))
                .isEqualTo("[[\"quiet\"],[\"start\"],[\"third\"]]"));
        assertThat(WEIR.output()).contains("ticking : started [");
        WEIR.activate("ticking", false);
    }

    @Test
    void scriptsLibrariesAndTheSharedCacheWork() {
        WEIR.deploy("writer", """
                CREATE FUNCTION shout[javascript] return string { while (data[0] == 'loop') {} return data[0].toUpperCase() };
                CREATE STREAM S (text string);
                INSERT INTO Done SELECT cache:put(text, shout(text)) AS done FROM S;
                """);
        WEIR.deploy("reader", """
                CREATE STREAM S (text string);
                CREATE TABLE Read (cached string, mood bool, fake bool) AS
                SELECT cache:get(text) AS cached, sentiment:getRate(text) > 0 AS mood, pii:fake(text, 'NAME_FULLNAME', false) != text AS fake FROM S;
                """);
        WEIR.feed("writer", "S", "[{\"text\":\"loop\"},{\"text\":\"good\"}]");
        WEIR.feed("reader", "S", "{\"text\":\"good\"}");
        assertThat(WEIR.query("reader", "FROM Read")).isEqualTo("[[\"GOOD\",true,true]]");
        assertThat(WEIR.deadLetters("writer", "cause"))
                .containsExactly("cache:put: shout: the script ran for more than 1 second");
        assertThat(WEIR.ask("reader", "SELECT cache:purge() FROM Read").status())
                .isEqualTo(422);
    }

    @Test
    void aWorkerPastItsStateLimitPausesAndKeepsItsInbox() {
        String worker = """
                CREATE SOURCE S WITH (type='http') (text string);
                CREATE TABLE Hoarded (n long);
                INSERT INTO Held FROM S WINDOW SLIDING_LENGTH(%d);
                UPDATE OR INSERT INTO Hoarded ON true SELECT count() AS n FROM S;
                """;
        WEIR.deploy("hoarder", worker.formatted(1000));
        WEIR.deploy("modest", "CREATE STREAM S (n int); CREATE TABLE Modest (n int) AS FROM S");
        WEIR.feed("hoarder", "S", ("{\"text\":\"" + "x".repeat(1000) + "\"}").repeat(300));
        await().untilAsserted(() -> assertThat(
                        WEIR.admin("GET", APPS + "/hoarder", "").get("streamApps[0].status"))
                .asString()
                .startsWith("paused: its state has grown to"));
        assertThat(WEIR.call("GET", "/q/metrics", "").body()).contains("weir_paused{worker=\"hoarder\"} 1.0");

        assertThat(WEIR.post("/hoarder/S", "{\"text\":\"waits\"}").status()).isEqualTo(202);
        WEIR.feed("modest", "S", "{\"n\":1}");
        assertThat(WEIR.query("hoarder", "FROM Hoarded")).isEqualTo("[[300]]");

        WEIR.define("PUT", "/hoarder", worker.formatted(10));
        await().until(() -> WEIR.query("hoarder", "FROM Hoarded").equals("[[301]]"));
        await().until(() -> WEIR.admin("GET", APPS + "/hoarder", "")
                .get("streamApps[0].status")
                .equals("running"));
    }
}
