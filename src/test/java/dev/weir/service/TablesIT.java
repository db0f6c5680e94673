package dev.weir.service;

import static dev.weir.service.Shared.DATABASE;
import static dev.weir.service.Shared.WEIR;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.Json;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TablesIT {
    @Test
    void queriesOnDemandSelectAndChangeRows() {
        WEIR.deploy(
                "rooms",
                "CREATE TABLE Rooms (no int, kind string, people int); CREATE STREAM S (no int, kind string, people int); INSERT INTO Rooms FROM S");
        WEIR.feed(
                "rooms",
                "S",
                Json.text(IntStream.rangeClosed(1, 4500)
                        .mapToObj(no -> Map.of("no", no, "kind", no % 3 == 0 ? "hall" : "cell", "people", no % 5))
                        .toList()));

        assertThat(WEIR.query("rooms", "select no, kind from Rooms on no >= 4499"))
                .isEqualTo("[[4499,\"cell\"],[4500,\"hall\"]]");
        assertThat(WEIR.query("rooms", "from Rooms on no == 3 or no == 1 select no"))
                .isEqualTo("[[1],[3]]");
        assertThat(WEIR.query(
                        "rooms", "SELECT kind, count() AS n FROM Rooms WHERE people > 0 GROUP BY kind ORDER BY n"))
                .isEqualTo("[[\"hall\",1200],[\"cell\",2400]]");
        assertThat(WEIR.query("rooms", "SELECT no FROM Rooms ORDER BY people DESC, no DESC LIMIT 2 OFFSET 1"))
                .isEqualTo("[[4494],[4489]]");
        assertThat(WEIR.query("rooms", "SELECT no FROM Rooms LIMIT 2 OFFSET 2001"))
                .isEqualTo("[[2002],[2003]]");

        WEIR.query("rooms", "delete Rooms on Rooms.no > 2");
        WEIR.query(
                "rooms",
                "select 2 as number, 7 as more update Rooms set Rooms.people = Rooms.people + more on Rooms.no == number");
        WEIR.query("rooms", "insert into Rooms select 9 as no, 'den' as kind, 0 as people");
        WEIR.query(
                "rooms",
                "select 1 as no, 'loft' as kind, 0 as people update or insert into Rooms set Rooms.kind = kind on Rooms.no == no");
        assertThat(WEIR.query("rooms", "SELECT * FROM Rooms"))
                .isEqualTo("[[1,\"loft\",1],[2,\"cell\",9],[9,\"den\",0]]");
        assertThat(WEIR.ask("rooms", "SELECT peple FROM Rooms").message())
                .contains("query:1:8: error:", "did you mean 'people'?");
        assertThat(WEIR.ask("rooms", "SELECT cast(kind, 'int') FROM Rooms").status())
                .isEqualTo(400);
    }

    @Test
    void anyTextIsAKeyAndSqlReadsTheTypedView() {
        WEIR.deploy("texts", """
                CREATE STREAM S (k string, extra object);
                CREATE STORE T WITH (type='database', collection='Texts') (`it's "k"\\` string, extra object, n long);
                UPDATE OR INSERT INTO T SET T.n = T.n + 1 ON T.`it's "k"\\` == k SELECT k, extra, 1 AS n FROM S;
                """);
        String longKey = new Random(1)
                .ints(20_000, 'a', 'z')
                .mapToObj(Character::toString)
                .collect(joining());
        for (int round = 0; round < 2; round++) {
            WEIR.feed(
                    "texts",
                    "S",
                    Json.text(Stream.of("'); DROP TABLE x; -- $1 \\ 😀", longKey, "nul\0")
                            .map(key -> Map.of("k", key, "extra", List.of(1)))
                            .toList()));
        }
        assertThat(DATABASE.sql("SELECT \"it's \"\"k\"\"\\\", extra, n + 0 FROM _system.\"Texts\""))
                .containsExactlyInAnyOrder("'); DROP TABLE x; -- $1 \\ 😀,[1],2", longKey + ",[1],2");
        assertThat(WEIR.deadLetters("texts", "event.k")).containsExactly("nul\0", "nul\0");
    }

    @Test
    void aWriteThatPostgresRefusesFailsAlone() {
        WEIR.deploy("guarded", "CREATE STREAM S (n int); CREATE TABLE Guarded (n int) AS FROM S");
        String table = DATABASE.sql("SELECT 'weir_data.c' || id FROM weir.collection WHERE name = 'Guarded'")
                .get(0);
        DATABASE.sql("ALTER TABLE " + table + " ADD CONSTRAINT positive CHECK ((doc -> 'n') > '0')");
        WEIR.feed("guarded", "S", "[{\"n\":1},{\"n\":-1},{\"n\":2}]");

        assertThat(WEIR.query("guarded", "FROM Guarded")).isEqualTo("[[1],[2]]");
        assertThat(WEIR.deadLetters("guarded", "cause"))
                .singleElement()
                .asString()
                .contains("violates check constraint \"positive\"");
    }

    @Test
    void twoWorkersOnOneTableLoseNoUpdate() {
        String counter = """
                CREATE STREAM S (k int);
                CREATE TABLE Common (k int, n long);
                UPDATE OR INSERT INTO Common SET Common.n = Common.n + 1 ON Common.k == k SELECT k, 1 AS n FROM S;
                """;
        List<String> workers = List.of("left", "right");
        workers.forEach(worker -> WEIR.deploy(worker, counter));
        workers.stream()
                .map(worker -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 60).forEach(i -> WEIR.feed(worker, "S", "{\"k\":" + i / 2 + "}")),
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(WEIR.query("left", "SELECT count() AS keys, min(n) AS least, max(n) AS most FROM Common"))
                .isEqualTo("[[30,4,4]]");
    }

    @Test
    void aPrimaryKeyHoldsForAsLongAsTheWorkerDeclaresIt() {
        String worker = "CREATE STREAM S (id int); %s CREATE TABLE Keyed (id int) AS FROM S";
        WEIR.deploy("keyed", worker.formatted("@PrimaryKey('id')"));
        WEIR.feed("keyed", "S", "{\"id\":1}");
        WEIR.feed("keyed", "S", "[{\"id\":1},{\"id\":2},{\"id\":2}]");
        assertThat(WEIR.deadLetters("keyed", "event.id")).containsExactly(1, 2);

        WEIR.define("PUT", "/keyed", worker.formatted(""));
        WEIR.feed("keyed", "S", "{\"id\":1}");
        assertThat(WEIR.query("keyed", "FROM Keyed")).isEqualTo("[[1],[2],[1]]");
        assertThat(WEIR.define("PUT", "/keyed", worker.formatted("@PrimaryKey('id')"))
                        .message())
                .contains("some rows share a primary key");
    }
}
