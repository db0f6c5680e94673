package dev.weir.connector.tcp;

import dev.weir.connector.socket.SocketOptions;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The line with which a client may begin, to name a context or to ask for acknowledgements: {@code WEIR /orders sync}. */
record Greeting(String context, boolean isSync) {
    /** What a client that sends none is taken to mean. */
    static final Greeting NONE = new Greeting("/", false);

    static final String START = "WEIR /";
    static final int LONGEST = 256;

    private static final Pattern FORM = Pattern.compile("WEIR (/\\S*)( sync)?\r?");

    static Optional<Greeting> parse(String line) {
        Matcher parts = FORM.matcher(line);
        return parts.matches()
                ? Optional.of(new Greeting(SocketOptions.path(parts.group(1)), parts.group(2) != null))
                : Optional.empty();
    }

    String line() {
        return "WEIR " + context + (isSync ? " sync\n" : "\n");
    }
}
