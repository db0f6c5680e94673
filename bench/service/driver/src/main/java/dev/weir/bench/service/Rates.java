package dev.weir.bench.service;

import dev.weir.store.DatabaseUrl;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The rates of Weir and of the three baselines, each beside the one that it is judged by, and the time to a sink. */
final class Rates {
    /** Events a second, and the requests' p99 in milliseconds. */
    private record Rate(double events, double p99, long refused) {
        @Override
        public String toString() {
            return String.format(
                    Locale.ROOT, "%,9.0f events/s, p99 %.1f ms%s", events, p99, refused > 0 ? ", some 429" : "");
        }
    }

    private final Bench bench;
    private final Report report;

    Rates(Bench bench) {
        this.bench = bench;
        this.report = bench.report;
    }

    void run() throws IOException, SQLException {
        DatabaseUrl database = bench.freshDatabase();
        bench.sql("""
                CREATE TABLE single (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, key text, price float8, qty int);
                CREATE TABLE grouped (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, events bytea STORAGE EXTERNAL)
                    WITH (toast_tuple_target = 8160)""");
        try (Server weir = bench.weir("");
                Server baseline = new Server(
                        bench.folder,
                        // The one flag of Weir's launcher that bears on the collector.
                        Bench.plainJava(
                                "bench/service/baseline/target/quarkus-app/quarkus-run.jar", "-XX:MetaspaceSize=128m"),
                        "QUARKUS_HTTP_PORT",
                        Map.of(
                                "QUARKUS_DATASOURCE_REACTIVE_URL", database.reactiveUrl(),
                                "QUARKUS_DATASOURCE_USERNAME", database.user(),
                                "QUARKUS_DATASOURCE_PASSWORD", database.password()))) {
            Rate parse = baseline(baseline, "/parse", "Baseline: parse and answer");
            weir.deploy("adder", Server.worker("adder"));
            Rate adder = measure(weir, "/adder/A", 1, () -> {});
            report.atLeast("Adder, over parse and answer", adder.toString(), adder.events() / parse.events(), 0.8);

            Rate single = baseline(baseline, "/single", "Baseline: one insert a request");
            Rate upsert = stateful(weir, "upsert", 1, () -> bench.sql("SELECT sum(events) FROM _system.\"Latest\""));
            report.atLeast(
                    "Upserts, over one insert a request", upsert.toString(), upsert.events() / single.events(), 2);

            Rate limit = baseline(baseline, "/group", "Baseline: group commit, the durable limit");
            Rate sliding = stateful(weir, "sliding", 1, () -> weir.counted("events_out", "sliding"));
            report.atLeast(
                    "Single events, over the durable limit",
                    sliding.toString(),
                    sliding.events() / limit.events(),
                    0.75);

            weir.deploy("forward", Server.worker("forward"));
            double rate = sliding.events() / 10;
            bench.relay.time(weir, "/forward/A", rate, bench.quick ? 12 : 60);
            double p99 = Report.percentile(bench.relay.time(weir, "/forward/A", rate, bench.quick ? 5 : 20), 0.99);
            report.atMost(
                    "Request to sink, over the limit's p99",
                    String.format(Locale.ROOT, "%,9.0f events/s, p99 %.1f ms", rate, p99),
                    p99 / limit.p99(),
                    4);
            weir.delete("forward");

            // Last, since the database is busy for a while afterwards.
            Rate arrays = stateful(weir, "sliding", 100, () -> weir.counted("events_out", "sliding"));
            report.atLeast(
                    "Arrays of 100, over the durable limit", arrays.toString(), arrays.events() / limit.events(), 8);
        }
    }

    private Rate baseline(Server server, String path, String label) throws IOException {
        Rate rate = measure(server, path, 1, () -> {});
        Bench.require(rate.refused() == 0, path + " has failed some requests");
        report.note(label, rate.toString());
        return rate;
    }

    private interface Count {
        long get() throws SQLException;
    }

    private Rate stateful(Server weir, String worker, int eventsEach, Count effects) throws IOException, SQLException {
        weir.deploy(worker, Server.worker(worker));
        Rate rate = measure(weir, "/" + worker + "/A", eventsEach, () -> weir.feed(worker, "[]"));
        weir.feed(worker, "[]");
        Bench.require(
                effects.get() == weir.counted("events_in", worker), worker + " has not had one effect for each event");
        weir.delete(worker);
        return rate;
    }

    /** The median round after a warm-up that fills the window. A round lasts until its backlog is worked off. */
    private Rate measure(Server server, String path, int eventsEach, Runnable drain) throws IOException {
        Wrk.run(server, bench.quick ? 10 : 25, eventsEach, path);
        drain.run();
        List<Rate> rounds = new ArrayList<>();
        for (int round = 0; round < (bench.quick ? 1 : 3); round++) {
            int seconds = bench.quick ? 3 : 8;
            Wrk wrk = Wrk.run(server, seconds, eventsEach, path);
            long end = System.nanoTime();
            drain.run();
            rounds.add(new Rate(
                    wrk.requests() * eventsEach / (wrk.seconds() + (System.nanoTime() - end) / 1e9),
                    wrk.p99Millis(),
                    wrk.refused()));
        }
        rounds.sort(Comparator.comparingDouble(Rate::events));
        return rounds.get(rounds.size() / 2);
    }
}
