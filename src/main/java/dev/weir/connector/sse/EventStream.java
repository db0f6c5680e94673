package dev.weir.connector.sse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a {@code text/event-stream} as it arrives. An event that the stream does not finish is no event. */
final class EventStream {
    static final String MEDIA_TYPE = "text/event-stream";
    static final String LAST_EVENT_ID = "Last-Event-ID";

    /** Room for a field's name, and for an id or a type, besides the data. */
    private static final int MARGIN = 1024;

    private static final String BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";
    private static final Pattern SENDABLE = Pattern.compile("[^\\x00-\\x1F\\x7F]{0," + MARGIN + "}");

    /**
     * @param data is absent if the event only moves the id on
     * @param id the last that the stream has given, if not for this event then for an earlier one
     */
    record Event(Optional<byte[]> data, String type, String id) {}

    private final int most;
    private final Consumer<Event> events;
    // Bytes are held as Latin-1, which keeps each as it is for the format to decode.
    private final StringBuilder line = new StringBuilder();
    private final StringBuilder data = new StringBuilder();
    private String type = "";
    private String id;
    private boolean isNews;
    private boolean isFirstLine = true;
    private boolean afterReturn;

    EventStream(int most, String id, Consumer<Event> events) {
        this.most = most;
        this.id = id;
        this.events = events;
    }

    /** The text of an event with this id, which no data can break out of. */
    static String write(String id, String data) {
        return data.lines()
                .map(line -> "data: " + line + "\n")
                .collect(joining("", "id: " + id + "\n", data.isEmpty() ? "data:\n\n" : "\n"));
    }

    /** Gives false at an event that is too large, after handing over those before it. It is then of no more use. */
    boolean accept(byte[] chunk) {
        for (byte unit : chunk) {
            if (unit == '\r' || (unit == '\n' && !afterReturn)) {
                endLine();
            } else if (unit != '\n') {
                line.append((char) Byte.toUnsignedInt(unit));
            }
            afterReturn = unit == '\r';
            if (data.length() > most + 1 || data.length() + line.length() > most + MARGIN) {
                return false;
            }
        }
        return true;
    }

    private void endLine() {
        String text = line.substring(isFirstLine && line.indexOf(BYTE_ORDER_MARK) == 0 ? BYTE_ORDER_MARK.length() : 0);
        line.setLength(0);
        isFirstLine = false;
        if (text.isEmpty()) {
            endEvent();
            return;
        }
        String[] field = text.split(":", 2);
        String value = field.length == 1 ? "" : field[1].substring(field[1].startsWith(" ") ? 1 : 0);
        switch (field[0]) {
            case "data" -> data.append(value).append('\n');
            case "event" -> type = utf8(value);
            case "id" -> {
                // One that could not go into a header would make every later request fail.
                if (SENDABLE.matcher(value).matches()) {
                    id = utf8(value);
                    isNews = true;
                }
            }
            default -> {}
        }
    }

    private void endEvent() {
        Optional<byte[]> body = data.length() > 1
                ? Optional.of(data.substring(0, data.length() - 1).getBytes(ISO_8859_1))
                : Optional.empty();
        if (body.isPresent() || isNews) {
            events.accept(new Event(body, type.isEmpty() ? "message" : type, id));
        }
        data.setLength(0);
        type = "";
        isNews = false;
    }

    private static String utf8(String latin1) {
        return new String(latin1.getBytes(ISO_8859_1), UTF_8);
    }
}
