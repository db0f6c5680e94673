package dev.weir.connector.kafka;

import dev.weir.engine.event.EventException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.IllegalSaslStateException;
import org.apache.kafka.common.errors.InvalidSessionTimeoutException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedSaslMechanismException;

/** Why a client failed, in Weir's own words. Those of the client repeat hosts, users and settings, which may be secret. */
final class KafkaCauses {
    /** Whom a failure concerns. */
    enum Reach {
        MESSAGE,
        TOPIC,
        CONNECTION
    }

    record Cause(Reach reach, String words) {}

    private record Known(Class<? extends Throwable> kind, Reach reach, String words) {}

    /** The first that fits is taken. */
    private static final List<Known> KNOWN = List.of(
            new Known(
                    RecordTooLargeException.class,
                    Reach.MESSAGE,
                    "the message is larger than max.request.size, or than the topic allows"),
            new Known(RecordBatchTooLargeException.class, Reach.MESSAGE, "the message is larger than the topic allows"),
            new Known(
                    InvalidRecordException.class,
                    Reach.MESSAGE,
                    "the topic refuses the message; a compacted one needs a key"),
            new Known(InvalidTopicException.class, Reach.MESSAGE, "the broker refuses the topic's name"),
            new Known(UnknownTopicOrPartitionException.class, Reach.TOPIC, "the topic does not exist"),
            new Known(TopicAuthorizationException.class, Reach.TOPIC, "the broker denies access to the topic"),
            new Known(GroupAuthorizationException.class, Reach.CONNECTION, "the broker denies access to the group"),
            new Known(AuthorizationException.class, Reach.CONNECTION, "the broker denies access"),
            new Known(
                    UnsupportedSaslMechanismException.class,
                    Reach.CONNECTION,
                    "the broker does not offer this sasl.mechanism"),
            new Known(IllegalSaslStateException.class, Reach.CONNECTION, "the broker does not expect SASL"),
            new Known(SslAuthenticationException.class, Reach.CONNECTION, "TLS failed with one of the brokers"),
            new Known(
                    AuthenticationException.class,
                    Reach.CONNECTION,
                    "the broker refuses the user name or the password"),
            new Known(
                    InvalidSessionTimeoutException.class,
                    Reach.CONNECTION,
                    "the broker does not allow this session.timeout.ms"),
            new Known(TimeoutException.class, Reach.CONNECTION, "the brokers did not answer in time"));

    private KafkaCauses() {}

    static Cause of(Throwable failure) {
        List<Throwable> chain = chain(failure).toList();
        for (Throwable link : chain) {
            if (link instanceof BrokerException || link instanceof EventException) {
                return new Cause(
                        link instanceof EventException ? Reach.MESSAGE : Reach.CONNECTION,
                        String.valueOf(link.getMessage()));
            }
        }
        return KNOWN.stream()
                .filter(known -> chain.stream().anyMatch(known.kind()::isInstance))
                .map(known -> new Cause(known.reach(), known.words()))
                .findFirst()
                .orElseGet(() -> new Cause(
                        Reach.CONNECTION,
                        "Kafka's client failed with "
                                + chain.get(chain.size() - 1).getClass().getSimpleName()));
    }

    private static Stream<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
    }
}
