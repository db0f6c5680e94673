package dev.weir.api;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the parts of a request. What is malformed is an error that names the part. */
final class Requests {
    private Requests() {}

    static boolean flag(String name, @Nullable String value) {
        if (!"true".equalsIgnoreCase(value) && !"false".equalsIgnoreCase(value)) {
            throw new ApiException(400, "the parameter '" + name + "' must be true or false");
        }
        return Boolean.parseBoolean(value);
    }

    static long number(String name, @Nullable String value, long fallback, long most) {
        if (value != null && (!value.matches("\\d{1,18}") || Long.parseLong(value) > most)) {
            throw new ApiException(400, "the parameter '" + name + "' must be a whole number from 0 to " + most);
        }
        return value == null ? fallback : Long.parseLong(value);
    }

    /** A JSON object that has a string in its one required field. It is read whatever the content type says. */
    record Body(Map<?, ?> fields, String required) {
        static Body parse(byte[] bytes, String required) {
            List<@Nullable Object> values = Json.parseAll(bytes);
            if (values.size() != 1
                    || !(values.get(0) instanceof Map<?, ?> fields)
                    || !(fields.get(required) instanceof String)) {
                throw new ApiException(400, "the body must be a JSON object with a string in '" + required + "'");
            }
            return new Body(fields, required);
        }

        String text() {
            return (String) requireNonNull(fields.get(required));
        }

        /** A warning for each other field that says anything. */
        List<String> warnings() {
            return fields.entrySet().stream()
                    .filter(field -> !field.getKey().equals(required)
                            && field.getValue() != null
                            && !List.of().equals(field.getValue()))
                    .map(field -> "'" + field.getKey() + "' has no effect"
                            + (field.getKey().equals("regions") ? ": Weir is one region" : ""))
                    .toList();
        }
    }
}
