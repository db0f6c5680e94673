package dev.weir.connector.socket;

import dev.weir.connector.call.Causes;
import dev.weir.connector.call.Tls;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.source.Source;
import dev.weir.format.Formats;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.List;
import java.util.stream.Stream;

/** The options that several connectors have, and the reading of their values. */
public final class SocketOptions {
    static final int LAST_PORT = 65_535;
    private static final int LARGEST_MESSAGE = 16 << 20;

    public static final OptionDeclaration MESSAGE_SIZE = OptionDeclaration.count(
            "max.message.size", 1 << 20, "How many bytes a message may have, up to " + LARGEST_MESSAGE + ".");
    public static final OptionDeclaration IDLE = OptionDeclaration.text(
                    "idle.timeout", "After how many seconds without traffic a connection is closed; `-1` means never.")
            .orElse("-1");

    private SocketOptions() {}

    static Tls.Stores stores(String trustDescription, String keysDescription) {
        return new Tls.Stores(
                OptionDeclaration.text("truststore.path", trustDescription),
                OptionDeclaration.text("truststore.password", "The trust store's password."),
                OptionDeclaration.text("keystore.path", keysDescription),
                OptionDeclaration.text("keystore.password", "The password of the key store and of its key."));
    }

    /** Throws {@link InvalidWorkerException} unless it is a whole number in the range. */
    public static int number(Options options, OptionDeclaration declaration, int least, int most) {
        Option option = options.get(declaration);
        String text = option.value().strip();
        if (!text.matches("-?\\d{1,9}") || Integer.parseInt(text) < least || Integer.parseInt(text) > most) {
            throw refusal(options, declaration, "use a whole number from " + least + " to " + most);
        }
        return Integer.parseInt(text);
    }

    public static InvalidWorkerException refusal(Options options, OptionDeclaration declaration, String advice) {
        Option option = options.get(declaration);
        return option.span().error("option '" + declaration.name() + "' cannot be '" + option + "'", advice);
    }

    public static int messageSize(Options options) {
        return number(options, MESSAGE_SIZE, 1, LARGEST_MESSAGE);
    }

    public static DeliveryException tooLarge(int most) {
        return Causes.passing("a message is larger than " + MESSAGE_SIZE.name() + ", " + most + " bytes");
    }

    /** It is 0 for never. */
    public static int idleSeconds(Options options) {
        return Math.max(0, number(options, IDLE, -1, 1_000_000));
    }

    /** A path as it is matched: with one slash at its start, and none at its end. */
    public static String path(String written) {
        return "/" + written.replaceAll("^/+|/+$", "");
    }

    /** The option as a {@link #path}. Throws {@link InvalidWorkerException} if it would need escapes. */
    public static String path(Options options, OptionDeclaration declaration, String written) {
        if (!written.matches("[\\w./~-]{0,200}")) {
            throw refusal(options, declaration, "use a path of up to 200 letters, digits and . / _ ~ -");
        }
        return path(written);
    }

    /** The items of a list with commas or spaces between them. */
    public static List<String> items(Options options, OptionDeclaration declaration) {
        return options.find(declaration).stream()
                .flatMap(option -> Stream.of(option.value().split("[,\\s]++", -1)))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** Whether the source's format is not text. */
    public static boolean readsBinary(Source.Setting setting) {
        return setting.stream().sources().stream()
                .anyMatch(source -> source.options().equals(setting.options())
                        && Formats.reader(source, setting.stream().attributes()).isBinary());
    }
}
