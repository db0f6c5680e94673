package dev.weir.connector.email;

import dev.weir.connector.call.Outbound;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.ext.mail.MailClient;
import io.vertx.ext.mail.MailMessage;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The connections of one sink to its server. It is for one event loop. */
final class Mailer {
    private final Context eventLoop;
    private final MailServer server;
    private final Outbound outbound;
    private @Nullable Future<MailClient> client;

    Mailer(Context eventLoop, MailServer server, Outbound outbound) {
        this.eventLoop = eventLoop;
        this.server = server;
        this.outbound = outbound;
    }

    /** After a failure the next email starts afresh, since the server may have moved. */
    Future<Void> send(MailMessage mail) {
        Future<MailClient> used = client();
        // The client may report twice, or never if the server stays silent.
        Promise<Void> sent = Promise.promise();
        long timer = eventLoop
                .owner()
                .setTimer(
                        server.timeout(),
                        unused -> sent.tryFail(Outbound.explain(new TimeoutException(), server.timeout())));
        used.onFailure(sent::tryFail)
                .onSuccess(opened -> opened.sendMail(mail, result -> {
                    if (result.succeeded()) {
                        sent.tryComplete();
                    } else {
                        sent.tryFail(result.cause());
                    }
                }));
        return sent.future()
                .onComplete(unused -> eventLoop.owner().cancelTimer(timer))
                .recover(failure -> {
                    if (used.equals(client)) {
                        close();
                    }
                    return Future.failedFuture(Rejections.explain(failure, server.connectTimeout()));
                });
    }

    private Future<MailClient> client() {
        if (client == null) {
            client = outbound.address(eventLoop, server.host())
                    .compose(address -> eventLoop.executeBlocking(
                            () -> MailClient.create(eventLoop.owner(), server.config(address)), false));
        }
        return client;
    }

    /** Emails that are under way may finish. */
    void close() {
        if (client != null) {
            client.onSuccess(MailClient::close);
            client = null;
        }
    }
}
