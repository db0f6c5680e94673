package dev.weir.connector.email;

import dev.weir.connector.call.Outbound;
import dev.weir.connector.sink.DeliveryException;
import io.vertx.ext.mail.SMTPException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Why an email did not leave. Of a server's reply it gives the codes alone, since the words may repeat a secret. */
final class Rejections {
    private static final Pattern ENHANCED_CODE = Pattern.compile("\\d{3}[ -](\\d\\.\\d{1,3}\\.\\d{1,3})\\b");
    private static final int MUST_LOG_IN = 530;
    private static final int TOO_LARGE = 552;

    /** The steps of a session, by how the client's message starts when they fail. */
    private enum Step {
        LOG_IN("AUTH", "the log-in"),
        SENDER("sender", "the sender"),
        RECIPIENT("recipient", "a recipient"),
        CONTENT("DATA|sending data", "the message"),
        GREETING("", "the connection");

        private final String start;
        private final String described;

        Step(String start, String described) {
            this.start = start;
            this.described = described;
        }
    }

    private Rejections() {}

    static RuntimeException explain(Throwable failure, int timeout) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof SMTPException reply) {
            return ofReply(reply, message);
        }
        if (message.startsWith("message exceeds")) {
            return new DeliveryException("the message is larger than the server takes", true, Duration.ZERO);
        }
        if (message.startsWith("STARTTLS required")) {
            return new DeliveryException("the server does not offer STARTTLS", false, Duration.ZERO);
        }
        if (message.startsWith("login is required")) {
            return new DeliveryException(
                    "the server offers no log-in by PLAIN, LOGIN or CRAM-MD5", false, Duration.ZERO);
        }
        return Outbound.explain(failure, timeout);
    }

    /** A 5xx before the recipients would meet every email, so it is the sink that is broken, and the events wait. */
    private static DeliveryException ofReply(SMTPException reply, String message) {
        Step step = Stream.of(Step.values())
                .filter(known -> Pattern.compile(known.start).matcher(message).lookingAt())
                .findFirst()
                .orElseThrow();
        int code = reply.getReplyCode();
        boolean isOfThisEmail = step == Step.RECIPIENT || step == Step.CONTENT || code == TOO_LARGE;
        Matcher enhanced = ENHANCED_CODE.matcher(reply.getReplyMessage());
        return new DeliveryException(
                "the server answered " + code + (enhanced.lookingAt() ? " " + enhanced.group(1) : "") + " to "
                        + step.described,
                reply.isPermanent() && isOfThisEmail && code != MUST_LOG_IN,
                Duration.ZERO);
    }
}
