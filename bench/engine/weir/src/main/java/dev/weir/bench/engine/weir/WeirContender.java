package dev.weir.bench.engine.weir;

import dev.weir.bench.engine.Contender;
import dev.weir.bench.engine.Measurement;
import dev.weir.bench.engine.Rows;
import dev.weir.bench.engine.Workload;
import dev.weir.engine.Engine;
import dev.weir.engine.Host;
import dev.weir.engine.state.Checkpointer;
import dev.weir.engine.table.MemoryTable;
import dev.weir.function.Functions;
import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.List;
import java.util.OptionalLong;

/** Weir's engine, driven as the service drives it: an epoch's events are all foreseen, then sent, and then checkpointed. */
public final class WeirContender implements Contender {
    private static final int EPOCH_EVENTS = 1_000;

    private static final String STREAMS = """
            CREATE STREAM A (key string, price double, qty int);
            CREATE STREAM B (key string, price double, qty int);
            """;

    private final Engine engine;
    private final Checkpointer checkpointer;
    private final Engine.Inlet a;
    private final Engine.Inlet b;
    private final Rows rows;

    // The events of the next epoch.
    private final long[] times = new long[EPOCH_EVENTS];
    private final boolean[] areForB = new boolean[EPOCH_EVENTS];
    private Object[][] events = new Object[EPOCH_EVENTS][];
    private int arrived;

    private long deltas;
    private long deltaBytes;

    private WeirContender(Workload workload, int scale, Rows rows) {
        SourceText source = new SourceText("bench.sql", STREAMS + query(workload, workload.window(scale)));
        WorkerPlan plan = Worker.compile(source, "bench", Variables.NONE).plan();
        Host host = new Host(
                table -> new MemoryTable(),
                Host.listeningTo(plan.stream("Out").stream().toList(), (stream, event) -> rows.add(event.values())),
                failure -> {
                    throw new AssertionError(failure.describe());
                },
                (priority, line) -> System.out.println(line),
                OptionalLong.of(1));
        this.rows = rows;
        this.engine = new Engine(plan, Functions.LIBRARY, host);
        this.checkpointer = new Checkpointer(engine.state(), List.of());
        this.a = engine.inlet("A");
        this.b = engine.inlet("B");
    }

    public static void main(String[] arguments) throws Exception {
        Measurement.run(WeirContender::new, arguments);
    }

    private static String query(Workload workload, int window) {
        String template = switch (workload) {
            case FILTER -> "INSERT INTO Out SELECT key, price * qty AS total FROM A[price > 50];";
            case SLIDING -> """
                    INSERT INTO Out SELECT key, avg(price) AS mean, sum(qty) AS total
                    FROM A WINDOW SLIDING_TIME($N) GROUP BY key;""";
            case TUMBLING -> """
                    INSERT INTO Out SELECT key, max(price) AS most, count() AS n
                    FROM A WINDOW TUMBLING_TIME($N) GROUP BY key;""";
            case JOIN -> """
                    INSERT INTO Out SELECT a.key, a.price AS bid, b.price AS ask
                    FROM A WINDOW SLIDING_LENGTH($N) AS a JOIN B WINDOW SLIDING_LENGTH($N) AS b ON a.key == b.key;""";
            case PATTERN -> """
                    INSERT INTO Out SELECT a.key, a.price AS bid, b.price AS ask
                    FROM every a=A -> b=B[key == a.key] within $N milliseconds;""";
            case PARTITION -> """
                    PARTITION WITH (key OF A) BEGIN
                        INSERT INTO Out SELECT key, avg(price) AS mean FROM A WINDOW SLIDING_LENGTH($N);
                    END;""";
        };
        return template.replace("$N", Integer.toString(window));
    }

    @Override
    public void send(long time, boolean toB, String key, double price, int quantity) {
        Object[] values = {key, price, quantity};
        (toB ? b : a).foresee(values);
        times[arrived] = time;
        areForB[arrived] = toB;
        events[arrived] = values;
        if (++arrived == EPOCH_EVENTS) {
            runEpoch();
            checkpoint();
        }
    }

    private void runEpoch() {
        for (int i = 0; i < arrived; i++) {
            rows.at(times[i]);
            engine.advanceTo(times[i]);
            (areForB[i] ? b : a).send(events[i]);
        }
        events = new Object[EPOCH_EVENTS][];
        arrived = 0;
        engine.settle();
    }

    private void checkpoint() {
        checkpointer.next().filter(checkpoint -> !checkpoint.isSnapshot()).ifPresent(delta -> {
            deltaBytes += delta.data().length;
            deltas++;
        });
    }

    @Override
    public double takeDeltaBytes() {
        double mean = deltas == 0 ? 0 : (double) deltaBytes / (double) deltas;
        deltas = 0;
        deltaBytes = 0;
        return mean;
    }
}
