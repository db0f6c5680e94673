package dev.weir.connector.call;

import dev.weir.connector.sink.Sink.Answer;
import dev.weir.connector.sink.Sink.Delivery;
import dev.weir.engine.event.EventException;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns a sink's responses into answers or failures. It is for one event loop, and maps bodies off it. */
final class Responses {
    private final Context eventLoop;
    private final List<ResponseSource> sources;
    private final Optional<Downloads> downloads;
    private final Secrets secrets;

    /** The streams and downloads under way, which no deadline ends. */
    private final Set<Exchange> followed = new HashSet<>();

    private boolean interrupted;

    Responses(Context eventLoop, List<ResponseSource> sources, Optional<Downloads> downloads, Secrets secrets) {
        this.eventLoop = eventLoop;
        this.sources = sources;
        this.downloads = downloads;
        this.secrets = secrets;
    }

    /** Fails if the response could not be kept, so that no call is made in vain. */
    Future<Void> prepare(Delivery delivery) {
        return downloads.isEmpty()
                ? Future.succeededFuture()
                : eventLoop
                        .executeBlocking(() -> downloads.get().locate(delivery.values()), false)
                        .mapEmpty();
    }

    Future<List<Answer>> read(Delivery delivery, Exchange exchange) {
        List<ResponseSource> takers = sources.stream()
                .filter(source -> source.statuses().contains(exchange.status()))
                .toList();
        if (takers.isEmpty() && (!exchange.isSuccess() || sources.stream().anyMatch(ResponseSource::takesSuccess))) {
            return exchange.drop().compose(unused -> Future.failedFuture(untaken(exchange)));
        }
        Response response = Response.of(exchange.status(), exchange.headers(), secrets.with(exchange.authorization()));
        if (downloads.isPresent() && exchange.isSuccess()) {
            return follow(exchange, () -> downloads.get().save(eventLoop, exchange, delivery))
                    .compose(file -> eventLoop.executeBlocking(
                            () -> answers(takers, source -> source.readDownload(delivery.values(), response, file)),
                            false));
        }
        if (takers.isEmpty()) {
            return exchange.drop().map(List.of());
        }
        if (takers.get(0).isStreaming()) {
            return follow(exchange, () -> stream(delivery, exchange, response, takers))
                    .map(List.of());
        }
        return exchange.collect(Response.MOST_BYTES, Response::tooLarge)
                .compose(sent -> eventLoop.executeBlocking(
                        () -> {
                            byte[] body = response.decompress(sent.getBytes());
                            return answers(takers, source -> source.read(delivery.values(), response, body));
                        },
                        false));
    }

    /** A call that succeeded is not made again, but a worker that waits for its answer must learn that none came. */
    private static RuntimeException untaken(Exchange exchange) {
        return exchange.isSuccess()
                ? new EventException("the destination answered " + exchange.status()
                        + ", which no source's http.status.code matches")
                : Causes.ofStatus(exchange.status(), exchange.headers().get("Retry-After"));
    }

    private static List<Answer> answers(
            List<ResponseSource> takers, Function<ResponseSource, List<@Nullable Object[]>> reading) {
        return takers.stream()
                .map(source -> new Answer(source.stream(), reading.apply(source)))
                .toList();
    }

    private Future<Void> stream(Delivery delivery, Exchange exchange, Response response, List<ResponseSource> takers) {
        if (response.isCompressed()) {
            exchange.abort(new EventException("a streamed response cannot be compressed; send no Accept-Encoding"));
        }
        StreamedMessages messages = new StreamedMessages(response);
        return exchange.follow(
                        chunk -> commit(delivery, response, takers, found -> messages.accept(chunk.getBytes(), found)))
                .compose(unused -> commit(delivery, response, takers, messages::end));
    }

    /** Commits the messages that one step finds. Those before a misfit are kept, however the body was cut up. */
    private Future<Void> commit(
            Delivery delivery, Response response, List<ResponseSource> takers, Consumer<Consumer<byte[]>> step) {
        List<Answer> found = answers(takers, source -> new ArrayList<>());
        Future<List<Answer>> mapped = eventLoop.executeBlocking(
                () -> {
                    step.accept(message -> {
                        List<Answer> more =
                                answers(takers, source -> source.read(delivery.values(), response, message));
                        for (int i = 0; i < more.size(); i++) {
                            found.get(i).events().addAll(more.get(i).events());
                        }
                    });
                    return found;
                },
                false);
        return mapped.transform(unused -> Future.fromCompletionStage(
                        delivery.early().commit(found).subscribeAsCompletionStage(), eventLoop))
                .compose(unused -> mapped.mapEmpty());
    }

    private <T> Future<T> follow(Exchange exchange, Supplier<Future<T>> reading) {
        followed.add(exchange);
        if (interrupted) {
            interrupt();
        }
        return reading.get().onComplete(unused -> followed.remove(exchange));
    }

    void interrupt() {
        interrupted = true;
        List.copyOf(followed).forEach(exchange -> exchange.abort(Causes.passing("the worker stopped")));
    }
}
