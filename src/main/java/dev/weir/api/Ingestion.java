package dev.weir.api;

import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.webhook.Unpacker;
import dev.weir.format.HttpText;
import dev.weir.format.Message;
import dev.weir.runtime.Deployment;
import dev.weir.runtime.inbox.Inbox;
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

    private Ingestion() {}

    static Message message(HttpServerRequest request, byte[] body) {
        // Several steps ask for the type.
        Optional<String> type = property(request, Message.CONTENT_TYPE);
        return new Message(
                body, name -> name.equals(Message.CONTENT_TYPE) ? type : property(request, name), MOST_EVENTS);
    }

    static Optional<ApiException> unavailability(Deployment deployment) {
        return deployment.isRunnable()
                ? (deployment.inbox().isFull() ? Optional.of(ApiException.of(Inbox.full())) : Optional.empty())
                : Optional.of(ApiException.retryLater(
                        503,
                        "worker '" + deployment.stored().name() + "' "
                                + (deployment.stored().active()
                                        ? "cannot run; the service's log has the cause"
                                        : "is not active")));
    }

    /** The status is 202 if the events are committed, and 200 if their effects are too. */
    static Uni<Outcome> accept(
            Deployment deployment, StreamPlan stream, Unpacker unpacker, HttpServerRequest request, Message message) {
        boolean waits = request.query() != null
                && Requests.flag("wait", requireNonNullElse(parameter(request, "wait"), "false"));
        Uni<Outcome> outcome = deployment.accept(stream, unpacker, message).chain(receipt -> {
            Uni<Outcome> committed = Uni.createFrom().item(accepted(202, receipt));
            // The events are safe whatever happens to the wait, so its failure must not invite a retry.
            return !waits
                    ? committed
                    : deployment
                            .inbox()
                            .reader()
                            .awaitHandled(receipt.position())
                            .replaceWith(accepted(200, receipt))
                            .ifNoItem()
                            .after(LONGEST_WAIT)
                            .fail()
                            .onFailure()
                            .recoverWithUni(committed);
        });
        return ReplyEvents.areWanted(request) ? outcome.map(ReplyEvents::fit) : outcome;
    }

    private static Outcome accepted(int status, Inbox.Receipt receipt) {
        return Outcome.json(
                status,
                "{\"error\":false,\"code\":" + status + ",\"result\":{\"accepted\":" + receipt.events()
                        + (receipt.duplicates() == 0 ? "" : ",\"duplicates\":" + receipt.duplicates()) + "}}");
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
            return Optional.of(HttpText.header(values.size() == 1 ? values.get(0) : String.join(", ", values)));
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
