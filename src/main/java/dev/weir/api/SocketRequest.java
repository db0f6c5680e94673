package dev.weir.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.stream.StreamNames;
import dev.weir.runtime.stream.Dispatcher;
import dev.weir.store.stream.Consumers;
import dev.weir.store.stream.Subscriptions;
import io.vertx.core.http.HttpServerRequest;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The path and the parameters of a request for a stream's WebSocket. What is malformed is an error that names the part. */
final class SocketRequest {
    static final String PREFIX = "/_ws/";

    private static final Pattern PATH = Pattern.compile(
            "/_ws/ws/v2/(?<role>producer|consumer|reader)/persistent/[^/]+/c8(?<scope>local|global)\\.(?<fabric>[^/]+)"
                    + "/(?<stream>[^/]+)(?:/(?<subscription>[^/]+))?/?");
    private static final long MOST_MILLIS = Duration.ofDays(365).toMillis();
    private static final int USUAL_WINDOW = 1000;
    private static final long USUAL_REFUSAL_DELAY = 60_000;

    /** Each with the parameters that it honours, and those that only tune a broker which Weir does not have. */
    enum Role {
        PRODUCER(
                List.of("producerName"),
                List.of(
                        "sendTimeoutMillis",
                        "batchingEnabled",
                        "batchingMaxMessages",
                        "batchingMaxPublishDelay",
                        "maxPendingMessages",
                        "messageRoutingMode",
                        "compressionType",
                        "hashingScheme",
                        "initialSequenceId")),
        CONSUMER(
                List.of(
                        "subscriptionType",
                        "subscriptionInitialPosition",
                        "consumerName",
                        "receiverQueueSize",
                        "ackTimeoutMillis",
                        "negativeAckRedeliveryDelay",
                        "pullMode"),
                List.of("priorityLevel")),
        READER(List.of("messageId"), List.of("readerName", "receiverQueueSize"));
        @SuppressWarnings("ImmutableEnumChecker") // They come from List.of.
        private final List<String> honoured, withoutEffect;

        Role(List<String> honoured, List<String> withoutEffect) {
            this.honoured = honoured;
            this.withoutEffect = withoutEffect;
        }
    }

    private final Matcher path;
    private final Role role;
    private final Map<String, String> parameters = new TreeMap<>();

    SocketRequest(HttpServerRequest request) {
        this.path = PATH.matcher(request.path());
        if (!path.matches() || path.group("role").equals("consumer") == (path.group("subscription") == null)) {
            throw new ApiException(
                    404,
                    "the path must be /_ws/ws/v2/ROLE/persistent/TENANT/c8local.FABRIC/STREAM, and for a consumer go on with /SUBSCRIPTION");
        }
        this.role = Role.valueOf(path.group("role").toUpperCase(Locale.ROOT));
        Gate.requireFabric(path.group("fabric"));
        try {
            request.params().forEach(parameter -> parameters.put(parameter.getKey(), parameter.getValue()));
        } catch (IllegalArgumentException malformed) {
            throw new ApiException(400, "the query string is not percent-encoded properly");
        }
        for (String name : parameters.keySet()) {
            if (!name.equals("otp") && !role.honoured.contains(name) && !role.withoutEffect.contains(name)) {
                throw new ApiException(
                        400,
                        "a " + path.group("role") + " has no parameter '" + name + "'; it has "
                                + String.join(", ", role.honoured));
            }
        }
    }

    /** Checks the name of a stream, a subscription, a producer or a consumer. */
    static String name(String kind, String name) {
        if (!StreamNames.isValid(name)) {
            throw new ApiException(400, "this cannot be the name of a " + kind + "; " + StreamNames.RULE);
        }
        return name;
    }

    Role role() {
        return role;
    }

    Optional<String> password() {
        return Optional.ofNullable(parameters.get("otp"));
    }

    List<String> warnings() {
        return parameters.keySet().stream()
                .filter(role.withoutEffect::contains)
                .map(name -> "'" + name + "' has no effect")
                .toList();
    }

    /** To a consumer or a reader, a short name is that of a collection. */
    String stream() {
        String name = segment("stream");
        return role == Role.PRODUCER
                ? StreamNames.full(name, path.group("scope").equals("global"))
                : name;
    }

    String producerName() {
        return ownName("producer");
    }

    Dispatcher.Terms terms() {
        return new Dispatcher.Terms(
                new Subscriptions.Name(stream(), segment("subscription")),
                Consumers.Type.valueOf(choice("subscriptionType", "Exclusive", "Shared", "Failover")),
                ownName("consumer"),
                choice("subscriptionInitialPosition", "Latest", "Earliest").equals("EARLIEST"),
                (int) Math.max(1, number("receiverQueueSize", USUAL_WINDOW, Dispatcher.LARGEST_WINDOW)),
                Duration.ofMillis(number("ackTimeoutMillis", 0, MOST_MILLIS)),
                Duration.ofMillis(number("negativeAckRedeliveryDelay", USUAL_REFUSAL_DELAY, MOST_MILLIS)),
                Requests.flag("pullMode", parameters.getOrDefault("pullMode", "false")));
    }

    /** The message after which a reader starts, unless it starts with the next. */
    OptionalLong start() {
        String start = parameters.getOrDefault("messageId", "latest");
        return switch (start.toLowerCase(Locale.ROOT)) {
            case "latest" -> OptionalLong.empty();
            case "earliest" -> OptionalLong.of(0);
            default -> OptionalLong.of(StreamFrames.number(start));
        };
    }

    private String ownName(String kind) {
        return name(kind, parameters.getOrDefault(kind + "Name", kind + "-" + UUID.randomUUID()));
    }

    private String segment(String kind) {
        try {
            return name(kind, URLDecoder.decode(path.group(kind).replace("+", "%2B"), UTF_8));
        } catch (IllegalArgumentException malformed) {
            throw new ApiException(400, "the path is not percent-encoded properly");
        }
    }

    private long number(String name, long fallback, long most) {
        return Requests.number(name, parameters.get(name), fallback, most);
    }

    /** In upper case. The first choice is the default. */
    private String choice(String name, String... choices) {
        String value = parameters.getOrDefault(name, choices[0]);
        if (Stream.of(choices).noneMatch(value::equalsIgnoreCase)) {
            throw new ApiException(400, "the parameter '" + name + "' must be one of " + String.join(", ", choices));
        }
        return value.toUpperCase(Locale.ROOT);
    }
}
