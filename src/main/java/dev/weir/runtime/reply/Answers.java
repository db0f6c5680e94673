package dev.weir.runtime.reply;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.http.Responder;
import dev.weir.connector.http.Responder.Reply;
import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.query.Failure;
import dev.weir.format.HttpText;
import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.plan.StreamPlan;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes replies of what a worker puts out, and of the events that fail in it. */
public final class Answers {
    /** No 5xx, which senders retry: the event would fail again, and repeat the effects that it did have. */
    private static final int FAILED = 422;

    private Answers() {}

    /** An event that cannot be made a reply is a failure. */
    public static void toRow(
            Worker worker, StreamPlan stream, Event event, Consumer<Reply> replies, Consumer<Failure> failures) {
        for (Responder responder : worker.responders()) {
            if (responder.stream().name().equals(stream.name())) {
                try {
                    Reply reply = responder.reply(event.values(), event.time());
                    if (!Exchanges.isMessageId(reply.messageId())) {
                        throw new EventException("message.id is not the trp:messageId of any request");
                    }
                    replies.accept(reply);
                } catch (EventException unfit) {
                    failures.accept(new Failure(
                            "sink " + stream.name(),
                            stream.name(),
                            stream.attributes(),
                            event,
                            EventException.describe(unfit)));
                }
            }
        }
    }

    /** The error for the request whose id the failed event carries, if it does, so that its sender need not wait. */
    public static Optional<Reply> toFailure(Failure failure, String cause) {
        String body = HttpText.errorBody(FAILED, FAILED, "the event failed in " + failure.query() + ": " + cause);
        return Stream.of(failure.event().values())
                .filter(Exchanges::isMessageId)
                .findFirst()
                .map(id -> new Reply(
                        (String) id,
                        FAILED,
                        List.of(Map.entry("Content-Type", "application/json")),
                        body.getBytes(UTF_8)));
    }
}
