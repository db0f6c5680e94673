package dev.weir.connector.s3;

import dev.weir.connector.call.Outbound;
import dev.weir.connector.call.Outbound.Reply;
import dev.weir.connector.sink.DeliveryException;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts objects into one bucket, and makes the bucket if it is missing. It is for one event loop. */
final class Store {
    /** The rest of an error is not quoted, since it may repeat the request's credentials. */
    private static final Pattern CODE = Pattern.compile("<Code>([A-Za-z0-9]{1,60})</Code>");

    /** The errors that are about one object. All others, whatever their status, would meet the next object too. */
    private static final Set<String> REFUSALS =
            Set.of("EntityTooLarge", "KeyTooLongError", "InvalidURI", "InvalidObjectName", "XMinioInvalidObjectName");

    private final Context eventLoop;
    private final Outbound.Client client;
    private final Bucket bucket;
    private final Signer signer;
    private @Nullable Future<Void> prepared;
    private @Nullable Future<Void> creation;

    Store(Context eventLoop, Outbound.Client client, Bucket bucket, Signer signer) {
        this.eventLoop = eventLoop;
        this.client = client;
        this.bucket = bucket;
        this.signer = signer;
    }

    Future<Void> put(ObjectTemplate.Content object) {
        if (prepared == null || prepared.failed()) {
            prepared = bucket.enableVersioning()
                    .map(change -> apply(change, "turn versioning on"))
                    .orElse(Future.succeededFuture());
        }
        return prepared.compose(unused -> apply(bucket.put(object), "put an object"));
    }

    private Future<Void> apply(Bucket.Change change, String aim) {
        return send(change)
                .compose(reply -> code(reply).equals("NoSuchBucket")
                        ? create().compose(unused -> send(change))
                        : Future.succeededFuture(reply))
                .compose(reply -> outcome(reply, aim));
    }

    /** Requests that find the bucket missing at the same time share one attempt to make it. */
    private Future<Void> create() {
        if (creation == null || creation.isComplete()) {
            creation = send(bucket.create())
                    .compose(reply -> code(reply).equals("BucketAlreadyOwnedByYou")
                            ? Future.succeededFuture()
                            : outcome(reply, "make the missing bucket"));
        }
        return creation;
    }

    private Future<Reply> send(Bucket.Change change) {
        return eventLoop
                .executeBlocking(() -> signer.sign(change), false)
                .compose(headers -> client.send(HttpMethod.PUT, change.url(), headers, change.body()));
    }

    private static String code(Reply reply) {
        Matcher found = CODE.matcher(reply.body());
        return found.find() ? found.group(1) : "";
    }

    private static Future<Void> outcome(Reply reply, String aim) {
        String code = code(reply);
        return reply.status() / 100 == 2
                ? Future.succeededFuture()
                : Future.failedFuture(new DeliveryException(
                        ("could not " + aim + ": the store answered " + reply.status() + " " + code).strip(),
                        REFUSALS.contains(code),
                        reply.retryAfter()));
    }

    void close() {
        client.close();
    }
}
