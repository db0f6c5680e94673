package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.testing.Run;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** Readers and writers from the text of their options, for tests. */
final class Messages {
    private Messages() {}

    static MessageReader reader(String options, String attributes) {
        StreamPlan stream = stream("CREATE SOURCE S WITH (type='http', " + options + ") (" + attributes + ")");
        return Formats.reader(stream.sources().get(0), stream.attributes());
    }

    static MessageWriter writer(String options, String attributes) {
        StreamPlan stream = stream("CREATE SINK S WITH (type='log', " + options + ") (" + attributes + ")");
        return Formats.writer(stream.sinks().get(0), stream.attributes());
    }

    private static StreamPlan stream(String definition) {
        return Run.compile(definition).plan().streams().get(0);
    }

    static Message message(byte[] body, Map<String, String> properties) {
        return new Message(body, name -> Optional.ofNullable(properties.get(name)), 10);
    }

    /** The events as JSON, or the reason for a refusal. The text is both the body and the query. */
    static String read(String options, String attributes, String text) {
        return read(reader(options, attributes), message(text.getBytes(UTF_8), Map.of("N", "42", Message.QUERY, text)));
    }

    static String read(MessageReader reader, Message message) {
        try {
            return Json.text(reader.read(message).stream().map(Arrays::asList).toList());
        } catch (EventException refused) {
            return EventException.describe(refused);
        }
    }

    /** In a table of cases, ¶ is LF, ¬ is CR and → is a tab. */
    static String spelled(String cell) {
        return cell.replace('¶', '\n').replace('¬', '\r').replace('→', '\t');
    }

    static String read(MessageReader reader, byte[] body) {
        return read(reader, message(body, Map.of("N", "42")));
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    /** Damages the message in many ways. Each result must be read or refused, and none may throw anything else. */
    static long refusalsWhenDamaged(MessageReader reader, byte[] sound) {
        Random random = new Random(1);
        return IntStream.range(0, 3000)
                .mapToObj(round -> {
                    byte[] damaged =
                            Arrays.copyOf(sound, round % 4 == 0 ? 1 + random.nextInt(sound.length) : sound.length);
                    damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
                    return read(reader, damaged);
                })
                .filter(outcome -> outcome.startsWith("malformed"))
                .count();
    }
}
