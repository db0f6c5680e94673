package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.testing.Run;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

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
}
