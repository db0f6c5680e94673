package dev.weir.api;

import static java.util.Objects.requireNonNullElse;

import dev.weir.format.Message;
import dev.weir.format.MessageReader;
import dev.weir.runtime.Deployment;
import dev.weir.streamql.plan.StreamPlan;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes the events of one request, whole or not at all, and says so only once they are committed. */
final class Ingestion {
    private static final int MOST_EVENTS = 100_000;

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    /** The status is 202 if the events are committed, and 200 if their effects are too. */
    record Accepted(int status, int events) {
        String body() {
            return "{\"error\":false,\"code\":" + status + ",\"result\":{\"accepted\":" + events + "}}";
        }
    }

    private Ingestion() {}

    static Optional<ApiException> unavailability(Deployment deployment) {
        return deployment.isRunnable()
                ? Optional.empty()
                : Optional.of(ApiException.retryLater(
                        503,
                        "worker '" + deployment.stored().name() + "' "
                                + (deployment.stored().active()
                                        ? "cannot run; the service's log has the cause"
                                        : "is not active")));
    }

    static Uni<Accepted> accept(
            Deployment deployment, StreamPlan stream, MessageReader reader, HttpServerRequest request, byte[] body) {
        boolean waits = request.query() != null
                && Requests.flag("wait", requireNonNullElse(parameter(request, "wait"), "false"));
        Message message = new Message(body, name -> property(request, name), MOST_EVENTS);
        return Uni.createFrom()
                .deferred(() -> deployment.accept(stream, reader, message))
                .onFailure()
                .invoke(() -> deployment.metrics().refusals.increment())
                .chain(receipt -> {
                    Uni<Accepted> committed = Uni.createFrom().item(new Accepted(202, receipt.events()));
                    // The events are safe whatever happens to the wait, so its failure must not invite a retry.
                    return !waits
                            ? committed
                            : deployment
                                    .inbox()
                                    .awaitHandled(receipt.position())
                                    .replaceWith(new Accepted(200, receipt.events()))
                                    .ifNoItem()
                                    .after(LONGEST_WAIT)
                                    .fail()
                                    .onFailure()
                                    .recoverWithUni(committed);
                });
    }

    private static @Nullable String parameter(HttpServerRequest request, String name) {
        try {
            return request.getParam(name);
        } catch (IllegalArgumentException malformed) {
            throw new ApiException(400, "the query string is not percent-encoded properly");
        }
    }

    /** A header, or else one of the properties that Macrometa's source offers. */
    private static Optional<String> property(HttpServerRequest request, String name) {
        List<String> values = request.headers().getAll(name);
        if (!values.isEmpty()) {
            return Optional.of(Requests.headerText(String.join(", ", values)));
        }
        return Optional.ofNullable(
                switch (name) {
                    case Message.QUERY -> request.query();
                    case "HTTP_METHOD" -> request.method().name();
                    case "REQUEST_URL", "TO" -> request.uri();
                    default -> null;
                });
    }
}
