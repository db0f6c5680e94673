package dev.weir.runtime.trial;

import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares the rows of a run with those that a test expects, stream by stream. */
public final class Expectations {
    private static final double TOLERANCE = 1e-9;

    /** Where the test file and the run first part ways. An extra row has no line, which is 0. */
    public record Difference(int line, long at, String message) {}

    private Expectations() {}

    public static Optional<Difference> firstDifference(WorkerPlan plan, List<TestLine> lines, List<EmittedRow> rows) {
        List<String> outputs = plan.outputs().stream().map(StreamPlan::name).toList();
        List<TestLine> expected = lines.stream()
                .filter(line -> line.action() == TestLine.Action.EXPECT)
                .toList();
        for (TestLine line : expected) {
            if (!outputs.contains(line.stream())) {
                return Optional.of(new Difference(
                        line.number(),
                        0,
                        "'" + line.stream() + "' is not an output: a stream with a sink, or one that no query reads; "
                                + Spelling.advice(line.stream(), outputs)));
            }
        }
        return outputs.stream()
                .flatMap(stream -> firstDifference(
                        expected.stream()
                                .filter(line -> line.stream().equals(stream))
                                .toList(),
                        rows.stream()
                                .filter(row -> row.stream().name().equals(stream))
                                .toList())
                        .stream())
                .min(Comparator.comparingLong(Difference::at));
    }

    private static Optional<Difference> firstDifference(List<TestLine> expected, List<EmittedRow> rows) {
        for (int i = 0; i < expected.size(); i++) {
            TestLine line = expected.get(i);
            if (i == rows.size()) {
                return Optional.of(new Difference(
                        line.number(),
                        line.at().orElse(Long.MAX_VALUE),
                        "row " + (i + 1) + " of " + line.stream() + " is missing\n  expected " + show(line)));
            }
            EmittedRow row = rows.get(i);
            String mismatch = mismatch(line, row);
            if (!mismatch.isEmpty()) {
                return Optional.of(new Difference(
                        line.number(),
                        row.at(),
                        "row " + (i + 1) + " of " + line.stream() + " differs in " + mismatch + "\n  expected "
                                + show(line) + "\n  but got  " + row.asTestLine()));
            }
        }
        return rows.stream()
                .skip(expected.size())
                .findFirst()
                .map(row -> new Difference(
                        0,
                        row.at(),
                        "row " + (expected.size() + 1) + " of " + row.stream().name() + " is extra\n  got "
                                + row.asTestLine()));
    }

    private static String mismatch(TestLine line, EmittedRow row) {
        Map<String, @Nullable Object> fields = row.fields();
        return Stream.concat(fields.keySet().stream(), line.event().keySet().stream())
                .filter(name -> fields.containsKey(name) != line.event().containsKey(name)
                        || !same(line.event().get(name), fields.get(name)))
                .map(name -> "'" + name + "'")
                .findFirst()
                .orElse(line.at().orElse(row.at()) == row.at() ? "" : "its time");
    }

    private static String show(TestLine line) {
        String at = line.at().isPresent() ? "\"at\":" + line.at().getAsLong() + "," : "";
        return "{" + at + "\"expect\":" + Json.text(line.stream()) + ",\"event\":" + Json.text(line.event()) + "}";
    }

    private static boolean same(@Nullable Object expected, @Nullable Object actual) {
        if (actual instanceof Double || actual instanceof Float) {
            return sameReal(expected, (Number) actual);
        }
        if (actual instanceof Map<?, ?> map) {
            return expected instanceof Map<?, ?> fields
                    && fields.size() == map.size()
                    && map.entrySet().stream()
                            .allMatch(entry -> fields.containsKey(Values.text(entry.getKey()))
                                    && same(fields.get(Values.text(entry.getKey())), entry.getValue()));
        }
        if (actual instanceof Collection<?> items) {
            List<?> list = new ArrayList<>(items);
            return expected instanceof List<?> wanted
                    && wanted.size() == list.size()
                    && IntStream.range(0, list.size())
                            .allMatch(i -> items instanceof Set
                                    ? wanted.stream().anyMatch(item -> same(item, list.get(i)))
                                    : same(wanted.get(i), list.get(i)));
        }
        return Objects.equals(Values.key(expected), Values.key(actual));
    }

    private static boolean sameReal(@Nullable Object expected, Number actual) {
        if (!(expected instanceof Number number)) {
            return !Double.isFinite(actual.doubleValue()) && actual.toString().equals(expected);
        }
        double wanted = actual instanceof Float ? number.floatValue() : number.doubleValue();
        return Math.abs(wanted - actual.doubleValue()) <= TOLERANCE * Math.max(1, Math.abs(wanted));
    }
}
