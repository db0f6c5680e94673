package dev.weir.connector.call;

import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.engine.event.EventException;
import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.proxy.ProxyConnectException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Why a request failed, in Weir's own words. Those of the client repeat the URL, which may hold a secret. */
public final class Causes {
    /** The client errors that say "not now" more than "not this". */
    private static final Set<Integer> PASSING = Set.of(401, 403, 404, 407, 408, 409, 425, 429);

    private static final Pattern ALERT = Pattern.compile("Received fatal alert: (\\w+)");
    private static final Pattern PROXY_STATUS = Pattern.compile("status: (\\d{3})");

    private Causes() {}

    /** A failure that a later attempt may not meet. */
    static DeliveryException passing(String cause) {
        return new DeliveryException(cause, false, Duration.ZERO);
    }

    static DeliveryException ofStatus(int status, @Nullable String retryAfter) {
        return new DeliveryException(
                "the destination answered " + status,
                status < 500 && !PASSING.contains(status),
                retryAfter(retryAfter, Instant.now()));
    }

    /** The wait that a Retry-After header asks for, in seconds or until a date. */
    @SuppressWarnings("JavaUtilDate")
    static Duration retryAfter(@Nullable String header, Instant now) {
        String text = requireNonNullElse(header, "").strip();
        if (text.matches("\\d+")) {
            return Duration.ofSeconds(text.length() > 9 ? Integer.MAX_VALUE : Long.parseLong(text));
        }
        Date date = DateFormatter.parseHttpDate(text);
        return date == null || date.toInstant().isBefore(now) ? Duration.ZERO : Duration.between(now, date.toInstant());
    }

    /** Weir's own failures pass as they are. */
    public static RuntimeException explain(Throwable failure, int timeout) {
        if (failure instanceof DeliveryException || failure instanceof EventException) {
            return (RuntimeException) failure;
        }
        return passing(describe(
                Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList(), timeout));
    }

    private static String describe(List<Throwable> chain, int timeout) {
        if (has(chain, TimeoutException.class)
                || has(chain, ConnectTimeoutException.class)
                || has(chain, SslHandshakeTimeoutException.class)) {
            return "no answer came within " + timeout + " ms";
        }
        if (has(chain, ProxyConnectException.class)) {
            return find(chain, PROXY_STATUS)
                    .map(status -> "the proxy answered " + status)
                    .orElse("the proxy opened no tunnel");
        }
        if (has(chain, UnknownHostException.class)) {
            return "the host's name is unknown";
        }
        if (has(chain, NoRouteToHostException.class)) {
            return "there is no route to the host";
        }
        if (has(chain, ConnectException.class)) {
            return "the connection was refused";
        }
        return has(chain, SSLException.class) ? "TLS failed: " + describeTls(chain) : "the connection broke";
    }

    private static String describeTls(List<Throwable> chain) {
        if (has(chain, NotSslRecordException.class)) {
            return "the destination does not speak TLS";
        }
        if (has(chain, CertificateExpiredException.class)) {
            return "the certificate has expired";
        }
        if (has(chain, CertPathBuilderException.class) || has(chain, CertPathValidatorException.class)) {
            return "the certificate is not trusted";
        }
        if (has(chain, CertificateException.class)) {
            return "the certificate is not valid for this host";
        }
        return find(chain, ALERT)
                .map(alert -> "the destination ended the handshake with " + alert)
                .orElse("the handshake did not complete");
    }

    private static boolean has(List<Throwable> chain, Class<? extends Throwable> kind) {
        return chain.stream().anyMatch(kind::isInstance);
    }

    private static Optional<String> find(List<Throwable> chain, Pattern pattern) {
        return chain.stream()
                .flatMap(failure ->
                        pattern.matcher(String.valueOf(failure.getMessage())).results())
                .map(found -> found.group(1))
                .findFirst();
    }
}
