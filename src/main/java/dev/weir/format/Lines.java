package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.List;

/** Messages of text, one after another. */
final class Lines {
    private Lines() {}

    /** Each message ends in a line break, and all but the last have the separator after that. */
    static byte[] join(List<byte[]> messages, String separator) {
        return messages.stream()
                .map(message -> new String(message, UTF_8))
                .map(text -> text.endsWith("\n") ? text : text + "\n")
                .collect(joining(separator))
                .getBytes(UTF_8);
    }
}
