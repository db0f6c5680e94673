package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.weir.engine.event.EventException;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/** Cuts a body into messages as it arrives: one for each line that is not blank, or for each server-sent event. */
final class StreamedMessages {
    private static final String DATA = "data:";

    private final boolean serverSent;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    /** Bytes are held as Latin-1, which keeps each as it is for the format to decode. */
    private final StringBuilder event = new StringBuilder();

    StreamedMessages(Response response) {
        this.serverSent = response.mediaType().equals("text/event-stream");
    }

    /** Throws {@link EventException} if one message passes the limit of a response. */
    void accept(byte[] chunk, Consumer<byte[]> messages) {
        for (byte unit : chunk) {
            if (unit == '\n') {
                endLine(messages);
            } else if (line.size() + event.length() >= Response.MOST_BYTES) {
                throw new EventException("one message of the response is larger than 16 MB");
            } else {
                line.write(unit);
            }
        }
    }

    /** The last message needs no line break after it. */
    void end(Consumer<byte[]> messages) {
        endLine(messages);
        endLine(messages);
    }

    private void endLine(Consumer<byte[]> messages) {
        String raw = line.toString(ISO_8859_1);
        String text = raw.endsWith("\r") ? raw.substring(0, raw.length() - 1) : raw;
        line.reset();
        if (!serverSent) {
            emit(text, messages);
        } else if (text.startsWith(DATA)) {
            event.append(text, DATA.length() + (text.startsWith(" ", DATA.length()) ? 1 : 0), text.length())
                    .append('\n');
        } else if (text.isEmpty() && !event.isEmpty()) {
            String data = event.substring(0, event.length() - 1);
            event.setLength(0);
            emit(data, messages);
        }
    }

    private static void emit(String message, Consumer<byte[]> messages) {
        if (!message.isBlank()) {
            messages.accept(message.getBytes(ISO_8859_1));
        }
    }
}
