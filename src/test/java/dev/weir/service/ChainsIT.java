package dev.weir.service;

import static dev.weir.service.Shared.DATABASE;
import static dev.weir.service.Shared.WEIR;
import static dev.weir.service.StreamClient.STREAMS;
import static dev.weir.service.StreamClient.open;
import static dev.weir.service.StreamClient.payload;
import static dev.weir.service.StreamClient.publish;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.engine.event.Json;
import dev.weir.service.Packaged.Reply;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Workers that read and write streams and collections. */
class ChainsIT {
    private static void awaitRows(String worker, String query, String rows) {
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> assertThat(WEIR.query(worker, query)).isEqualTo(rows));
    }

    private static String table(String collection) {
        return "weir_data.c"
                + DATABASE.sql("SELECT id FROM weir.collection WHERE name = '" + collection + "'")
                        .get(0);
    }

    private static String numbers(int count) {
        return Json.text(IntStream.range(0, count).mapToObj(n -> Map.of("n", n)).toList());
    }

    @Test
    void aSinkStreamStoresNothingUntilAPlainStreamOfItsNameReadsIt() {
        WEIR.deploy(
                "upstream",
                "CREATE STREAM Raw (n int); CREATE SINK STREAM Linked (n int); INSERT INTO Linked FROM Raw");
        WEIR.feed("upstream", "Raw", "{\"n\":1}");
        assertThat(WEIR.admin("GET", STREAMS + "/Linked/stats", "").get("details.msgInCounter"))
                .isEqualTo(0);

        WEIR.deploy(
                "downstream",
                "CREATE STREAM Linked (n int); CREATE TABLE Links (n int); INSERT INTO Links FROM Linked");
        publish(WEIR, "Raw", "{\"n\":2}");
        awaitRows("downstream", "SELECT n FROM Links", "[[2]]");
        assertThat(WEIR.admin("DELETE", STREAMS + "/Linked?force=true", "").message())
                .isEqualTo("the active worker 'downstream' reads stream c8locals.Linked");

        WEIR.activate("downstream", false);
        WEIR.feed("upstream", "Raw", "{\"n\":3}");
        WEIR.activate("downstream", true);
        awaitRows("downstream", "SELECT n FROM Links", "[[2],[3]]");
        WEIR.define("PUT", "/downstream", "@App:name('downstream') CREATE STREAM Other (n int)");
        assertThat(WEIR.admin("GET", STREAMS + "/Linked/subscriptions", "").get("result"))
                .isEqualTo("[]");
    }

    @Test
    void inMemoryTopicsCarryTheFormsOfTheJsonMapping() {
        WEIR.deploy("portfolio", """
                CREATE SOURCE Quotes WITH (type='inMemory', topic='GDN', map.enclosing.element='$.portfolio',
                    map.attributes="symbol='StockData.Symbol', price='StockData.Price', sender='trp:producerName'") (symbol string, price float, sender string);
                CREATE TABLE Quoted (symbol string, price float, sender string); INSERT INTO Quoted FROM Quotes""");
        WEIR.deploy("stocks", """
                CREATE STREAM Trades (symbol string, price float, volume long);
                CREATE SINK FooStream WITH (type='inMemory', topic='stock', map.type='json', key.shared.attributes='symbol, volume') (symbol string, price float, volume long);
                CREATE SINK BarStream WITH (type='inMemory', topic='{{symbol}}', map.type='json', enclosing.element='$.portfolio', validate.json='true',
                    map.payload=\"""{"StockData":{"Symbol":"{{symbol}}","Price":{{price}}}}\""") (symbol string, price float, volume long);
                INSERT INTO FooStream FROM Trades; INSERT INTO BarStream FROM Trades""");
        WEIR.feed(
                "stocks",
                "Trades",
                "[{\"symbol\":\"GDN\",\"price\":55.5,\"volume\":100},{\"symbol\":\"Nobody\",\"price\":1,\"volume\":1}]");
        awaitRows("portfolio", "SELECT * FROM Quoted", "[[\"GDN\",55.5,\"stocks\"]]");
        try (StreamClient reader = open(WEIR, "reader", "c8locals.stock?messageId=earliest")) {
            Map<?, ?> frame = reader.next();
            assertThat(payload(frame)).isEqualTo("{\"event\":{\"symbol\":\"GDN\",\"price\":55.5,\"volume\":100}}");
            assertThat(frame.get("key")).isEqualTo("GDN,100");
        }
    }

    @Test
    void aMessageThatCannotBeMappedIsADeadLetterUntilTheWorkerIsMended() {
        String worker =
                "CREATE SOURCE S WITH (type='stream', stream.list='left, right') (n %1$s); CREATE TABLE Remapped (n string); INSERT INTO Remapped SELECT convert(n, 'string') AS n FROM S";
        WEIR.deploy("remapped", worker.formatted("int"));
        publish(WEIR, "left", "{\"n\":\"one\"}", "{\"n\":2}");
        awaitRows("remapped", "SELECT n FROM Remapped", "[[\"2\"]]");
        assertThat(WEIR.deadLetters("remapped", "place")).containsExactly("S");
        WEIR.define("PUT", "/remapped", "@App:name('remapped') " + worker.formatted("string"));
        assertThat(WEIR.admin("POST", "/_weir/workers/remapped/dead-letters/replay", "")
                        .get("count"))
                .isEqualTo(1);
        publish(WEIR, "right", "{\"n\":\"three\"}");
        awaitRows("remapped", "SELECT n FROM Remapped", "[[\"2\"],[\"one\"],[\"three\"]]");
    }

    @Test
    void aCollectionsChangesAreSeenWhoeverMakesThemAndOnlyWhileSomebodyWatches() throws SQLException {
        WEIR.deploy("storer", """
                CREATE STREAM Items (_key string, n int);
                CREATE SINK Stored WITH (type='database', collection='Stock') (_key string, n int); INSERT INTO Stored FROM Items""");
        String stock = table("Stock");
        String triggers = "SELECT count(*) FROM pg_trigger WHERE tgrelid = '" + stock + "'::regclass";
        assertThat(DATABASE.sql(triggers)).containsExactly("0");
        WEIR.deploy("watcher", """
                CREATE SOURCE All_ WITH (type='database', collection='Stock', skip.event.with.delete='false') (op string = 'trp:op', n int, _delete bool);
                CREATE SOURCE Living WITH (type='c8db', collection='Stock') (n int);
                CREATE TABLE Changes (op string, n int, _delete bool); CREATE TABLE Versions (n int);
                INSERT INTO Changes FROM All_; INSERT INTO Versions FROM Living""");
        try (StreamClient consumer = open(WEIR, "consumer", "Stock/audit");
                Connection slow = DATABASE.holding("INSERT INTO " + stock + " (doc) VALUES ('{\"n\":3}')")) {
            WEIR.feed("storer", "Items", "{\"_key\":\"a\",\"n\":1}");
            WEIR.feed("storer", "Items", "{\"_key\":\"a\",\"n\":2}");
            DATABASE.holding("DELETE FROM " + stock).close();
            assertThat(consumer.take(2).get(1).get("key")).isEqualTo("a");
            slow.commit();
        }
        DATABASE.sql("DELETE FROM _system.\"Stock\" WHERE n = 2; TRUNCATE " + stock);
        awaitRows(
                "watcher",
                "SELECT * FROM Changes",
                "[[\"INSERT\",1,false],[\"UPDATE\",2,false],[\"INSERT\",3,false],[\"DELETE\",2,true],[\"DELETE\",3,true]]");
        awaitRows("watcher", "SELECT n FROM Versions", "[[1],[2],[3]]");

        WEIR.admin("DELETE", Packaged.APPS + "/watcher", "");
        assertThat(DATABASE.sql(triggers)).containsExactly("4");
        await().until(() ->
                WEIR.admin("DELETE", STREAMS + "/Stock/subscriptions/audit", "").status() == 200);
        assertThat(DATABASE.sql(triggers)).containsExactly("0");
    }

    @Test
    void aDocumentThatIsRefusedFailsAlone() {
        WEIR.deploy("picky", """
                CREATE STREAM Offers (n int);
                CREATE SINK Kept WITH (type='database', collection='Picked') (n int);
                CREATE SINK Tried WITH (type='database', collection='Picked', on.error='stream', map.payload='{"n":{{n}},"again":true}') (n int);
                CREATE TABLE Faults (n int);
                INSERT INTO Kept FROM Offers; INSERT INTO Tried FROM Offers; INSERT INTO Faults SELECT n FROM !Tried""");
        String picked = table("Picked");
        DATABASE.sql("ALTER TABLE " + picked + " ADD CONSTRAINT unlucky CHECK (doc ->> 'n' <> '1')");
        WEIR.feed("picky", "Offers", numbers(3));
        awaitRows("picky", "SELECT n FROM Faults", "[[1]]");
        assertThat(WEIR.deadLetters("picky", "place")).containsExactly("sink Kept");
        DATABASE.sql("ALTER TABLE " + picked + " DROP CONSTRAINT unlucky");
        WEIR.admin("POST", "/_weir/workers/picky/dead-letters/replay", "");
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> assertThat(DATABASE.sql("SELECT n FROM _system.\"Picked\" ORDER BY n"))
                        .containsExactly("0", "0", "1", "2", "2"));
    }

    @Test
    void aFullStreamHoldsItsProducersBackAndLosesNothing() {
        WEIR.deploy(
                "flooder", "CREATE STREAM Rain (n int); CREATE SINK STREAM Flood (n int); INSERT INTO Flood FROM Rain");
        open(WEIR, "consumer", "c8locals.Flood/slow").close();
        WEIR.feed("flooder", "Rain", numbers(5000));
        WEIR.feed("flooder", "Rain", numbers(1));
        assertThat(WEIR.admin("POST", Packaged.APPS + "/http/flooder/Rain", numbers(7))
                        .status())
                .isEqualTo(202);
        String cause = "the backlog of subscription 'slow' on stream c8locals.Flood is at its limit";
        Reply refused = WEIR.admin("POST", STREAMS + "/Flood/publish", "x");
        assertThat(refused.status() + " " + refused.message()).isEqualTo("429 " + cause);
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> assertThat(WEIR.admin("GET", Packaged.APPS + "/flooder", "")
                                .get("streamApps[0].status"))
                        .isEqualTo("degraded: waiting: " + cause));
        assertThat(WEIR.admin("GET", STREAMS + "/Flood/stats", "").get("details.msgInCounter"))
                .isEqualTo(5001);

        try (StreamClient consumer = open(WEIR, "consumer", "c8locals.Flood/slow?receiverQueueSize=10000")) {
            consumer.take(5001);
            consumer.send(Map.of("type", "cumulativeAcknowledge", "messageId", "5001"));
            assertThat(consumer.payloads(7).get(6)).isEqualTo("{\"event\":{\"n\":6}}");
        }
    }

    @Test
    void aFullChangeFeedHoldsASinkIntoItsCollectionBack() {
        WEIR.deploy(
                "stacker",
                "CREATE STREAM Finds (n int); CREATE SINK Hoard WITH (type='database', collection='Hoard') (n int); INSERT INTO Hoard FROM Finds");
        open(WEIR, "consumer", "Hoard/idle").close();
        WEIR.feed("stacker", "Finds", numbers(5000));
        await().until(
                        () -> WEIR.admin("GET", STREAMS + "/Hoard/backlog", "").get("details.messageBacklog"),
                        Integer.valueOf(5000)::equals);
        WEIR.feed("stacker", "Finds", numbers(1));
        WEIR.admin("POST", Packaged.APPS + "/http/stacker/Finds", numbers(1));
        await().until(() -> !DATABASE.sql("SELECT FROM weir.trouble WHERE cause LIKE '%''idle'' on stream Hoard%'")
                .isEmpty());
        WEIR.admin("POST", STREAMS + "/clearbacklog/idle", "");
        WEIR.feed("stacker", "Finds", numbers(1));
        assertThat(DATABASE.sql("SELECT count(*) FROM _system.\"Hoard\"")).containsExactly("5003");
    }
}
