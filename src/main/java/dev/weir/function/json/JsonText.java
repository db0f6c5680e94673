package dev.weir.function.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.function.common.Limits;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** JSON in a string argument. As in Macrometa's manual, it may have single quotes and names without quotes. */
public final class JsonText {
    private static final JsonFactory RELAXED = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    private JsonText() {}

    public static @Nullable Object read(String text) {
        try {
            return Json.parse(text);
        } catch (EventException malformed) {
            return Json.parse(strict(text).orElseThrow(() -> malformed));
        }
    }

    public static String write(@Nullable Object value) {
        return Limits.checked(Json.text(value));
    }

    /** A string is read, and anything else is JSON already. */
    static @Nullable Object document(@Nullable Object argument) {
        return argument instanceof String text ? read(text) : argument;
    }

    static boolean opensContainer(String text) {
        String start = text.stripLeading();
        return start.startsWith("{") || start.startsWith("[");
    }

    private static Optional<String> strict(String text) {
        StringWriter strict = new StringWriter();
        try (JsonParser parser = RELAXED.createParser(text);
                JsonGenerator generator = RELAXED.createGenerator(strict)) {
            while (parser.nextToken() != null) {
                if (parser.currentToken().isNumeric()) {
                    generator.writeNumber(parser.getText());
                } else {
                    generator.copyCurrentEvent(parser);
                }
            }
        } catch (IOException malformed) {
            return Optional.empty();
        }
        return Optional.of(strict.toString());
    }
}
