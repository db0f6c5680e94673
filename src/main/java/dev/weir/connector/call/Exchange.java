package dev.weir.connector.call;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A request under way, whose response waits to be read in one of three ways. It is for one event loop. */
final class Exchange {
    private final Vertx vertx;
    private final HttpClientRequest request;
    private final int timeout;
    private final Promise<Void> ended = Promise.promise();
    private @Nullable HttpClientResponse response;
    private Future<Void> consumed = Future.succeededFuture();
    private long timer = -1;

    private Exchange(Vertx vertx, HttpClientRequest request, int timeout) {
        this.vertx = vertx;
        this.request = request;
        this.timeout = timeout;
    }

    /** One deadline covers the response to its end, unless it is read with {@link #follow}. */
    static Future<Exchange> start(Vertx vertx, HttpClientRequest request, @Nullable Buffer body, int timeout) {
        Exchange exchange = new Exchange(vertx, request, timeout);
        Promise<Exchange> begun = Promise.promise();
        exchange.startTimer();
        exchange.ended
                .future()
                .onComplete(unused -> vertx.cancelTimer(exchange.timer))
                .onFailure(begun::tryFail);
        // Without a handler, the client would log the failure in its own words.
        request.exceptionHandler(exchange::abort);
        (body == null ? request.send() : request.send(body))
                .onFailure(exchange::abort)
                .onSuccess(response -> {
                    exchange.response =
                            response.pause().exceptionHandler(exchange::abort).endHandler(exchange.ended::tryComplete);
                    begun.tryComplete(exchange);
                });
        return begun.future();
    }

    private void startTimer() {
        if (!ended.future().isComplete()) {
            timer = vertx.setTimer(timeout, unused -> abort(new TimeoutException()));
        }
    }

    /** Closes the connection, unless the response has ended. */
    void abort(Throwable failure) {
        if (ended.tryFail(Causes.explain(failure, timeout))) {
            request.reset();
        }
    }

    @Nullable
    String authorization() {
        return request.headers().get(Request.AUTHORIZATION);
    }

    int status() {
        return requireNonNull(response).statusCode();
    }

    boolean isSuccess() {
        return status() / 100 == 2;
    }

    MultiMap headers() {
        return requireNonNull(response).headers();
    }

    /** The status has been given, so a body that breaks off or never ends is no failure. */
    Future<Void> drop() {
        requireNonNull(response).resume();
        return ended.future().otherwiseEmpty();
    }

    /** The body as it was sent. It fails with what the supplier gives once there are more bytes than the most. */
    Future<Buffer> collect(int most, Supplier<RuntimeException> tooLarge) {
        Buffer body = Buffer.buffer();
        requireNonNull(response)
                .handler(chunk -> {
                    if (body.length() + chunk.length() > most) {
                        abort(tooLarge.get());
                    } else {
                        body.appendBuffer(chunk);
                    }
                })
                .resume();
        return ended.future().map(body);
    }

    /**
     * Hands over the body piece by piece, as fast as the consumer takes it. The time-out is for each silence of
     * the destination. The consumer is never still at work when this completes.
     */
    Future<Void> follow(Function<Buffer, Future<Void>> consumer) {
        HttpClientResponse body = requireNonNull(response);
        vertx.cancelTimer(timer);
        startTimer();
        body.handler(chunk -> {
            if (ended.future().isComplete()) {
                return;
            }
            body.pause();
            vertx.cancelTimer(timer);
            consumed = consumed.compose(unused -> consumer.apply(chunk));
            consumed.onFailure(this::abort).onSuccess(unused -> {
                startTimer();
                body.resume();
            });
        });
        body.resume();
        return ended.future().transform(unused -> consumed.compose(done -> ended.future()));
    }
}
