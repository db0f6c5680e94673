package dev.weir.connector.log;

import dev.weir.connector.sink.Sink;
import dev.weir.format.MessageWriter;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;

/** Logs each event on one line. */
public final class LogSink implements Sink {
    private static final OptionDeclaration PRIORITY = OptionDeclaration.choice(
            "priority", "The log level.", "INFO", "TRACE", "DEBUG", "WARN", "ERROR", "FATAL", "OFF");
    private static final OptionDeclaration PREFIX =
            OptionDeclaration.text("prefix", "What the line starts with. The default is `worker : stream`.");
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "log",
            List.of("logger"),
            "Writes each event to the service's log.",
            List.of(PRIORITY, PREFIX));

    private static final Pattern LINE_BREAKING = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");

    private final String priority;
    private final String prefix;
    private final MessageWriter writer;

    public LogSink(Setting setting) {
        this.priority = setting.options().text(PRIORITY);
        this.prefix = setting.options()
                .find(PREFIX)
                .map(Option::written)
                .orElse(setting.worker() + " : " + setting.stream().name());
        this.writer = setting.writer();
    }

    /** The text with every character that could forge a line, or steer a terminal, written as an escape. */
    public static String oneLine(String text) {
        return LINE_BREAKING
                .matcher(text)
                .replaceAll(found -> String.format(
                        Locale.ROOT, "\\\\u%04x", (int) found.group().charAt(0)));
    }

    /** Logs a worker's own line. */
    public static void log(String priority, String line) {
        Logger.getLogger("dev.weir.sink").log(Logger.Level.valueOf(priority), oneLine(line));
    }

    @Override
    public Publisher open(Vertx vertx) {

        return delivery -> Uni.createFrom().item(List.<Answer>of()).invoke(() -> {
            if (!priority.equals("OFF")) {
                log(priority, prefix + " : " + writer.write(delivery.values()));
            }
        });
    }
}
