package dev.weir.api;

import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.EventException;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.runtime.stream.Delivering;
import dev.weir.runtime.stream.Dispatcher;
import dev.weir.runtime.stream.Recipient;
import dev.weir.store.stream.Consumers;
import io.vertx.core.Future;
import io.vertx.core.http.ServerWebSocket;
import java.util.List;
import java.util.Map;

/** The connection of a consumer or a reader. A frame that it cannot make sense of closes it, with the cause. */
final class ConsumerSocket implements Recipient {
    private static final short NORMAL = 1000;
    private static final short BAD_FRAME = 1008;

    /** A closing frame has room for 123 bytes. */
    private static final int LONGEST_REASON = 120;

    private final ServerWebSocket socket;
    private final Delivering delivering;

    ConsumerSocket(ServerWebSocket socket, Delivering delivering) {
        this.socket = socket;
        this.delivering = delivering;
    }

    @Override
    public void send(List<Delivery> deliveries, Runnable onSent) {
        Future<Void> last = Future.succeededFuture();
        for (Delivery delivery : deliveries) {
            last = socket.writeTextMessage(StreamFrames.of(delivery));
        }
        last.onComplete(unused -> onSent.run());
    }

    @Override
    public void dismiss(String reason) {
        close(NORMAL, reason);
    }

    void receive(String text) {
        try {
            Map<?, ?> frame = StreamFrames.parse(text);
            Object type = requireNonNullElse(frame.get("type"), "acknowledge");
            if (type.equals("isEndOfTopic")) {
                if (!socket.writeQueueFull()) {
                    var unused = socket.writeTextMessage("{\"endOfTopic\":false}");
                }
            } else if (delivering instanceof Dispatcher consumer) {
                obey(consumer, type.toString(), frame);
            } else if (!type.equals("acknowledge")) {
                // Clients acknowledge as readers too, since a broker would use that to pace them.
                throw new ApiException(400, "a reader has no frame of this type");
            }
        } catch (ApiException | EventException | OverloadException malformed) {
            close(BAD_FRAME, String.valueOf(malformed.getMessage()));
        }
    }

    private static void obey(Dispatcher consumer, String type, Map<?, ?> frame) {
        switch (type) {
            case "acknowledge" -> consumer.acknowledge(StreamFrames.number(frame.get("messageId")));
            case "negativeAcknowledge" -> consumer.refuse(StreamFrames.number(frame.get("messageId")));
            case "cumulativeAcknowledge" -> {
                if (consumer.terms().type() == Consumers.Type.SHARED) {
                    throw new ApiException(400, "a shared subscription takes no cumulative acknowledgement");
                }
                consumer.acknowledgeUpTo(StreamFrames.number(frame.get("messageId")));
            }
            case "permit" -> {
                if (!consumer.terms().pulls() || !(frame.get("permitMessages") instanceof Integer count) || count < 0) {
                    throw new ApiException(400, "a permit needs pullMode=true, and a whole number in 'permitMessages'");
                }
                consumer.permit(count);
            }
            default -> throw new ApiException(400, "a consumer has no frame of this type");
        }
    }

    private void close(short status, String reason) {
        String plain = reason.replaceAll("[^ -~]", "?");
        var unused = socket.close(status, plain.substring(0, Math.min(plain.length(), LONGEST_REASON)));
    }
}
