package dev.weir.api;

import dev.weir.api.StreamReplies.Done;
import dev.weir.api.StreamReplies.Listed;
import dev.weir.api.StreamReplies.Listing;
import dev.weir.connector.stream.StreamNames;
import dev.weir.runtime.RequestException;
import dev.weir.runtime.StreamDesk;
import dev.weir.runtime.stream.StreamMessage;
import dev.weir.store.stream.Streams;
import dev.weir.store.stream.Subscriptions;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** Macrometa's routes for streams. The gate has checked the key and the fabric. */
@Path("/_fabric/{fabric}/_api/streams")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Streams")
@SecurityRequirement(name = "apiKey")
public class StreamsResource {
    private static final long MOST_SECONDS = Duration.ofDays(36_500).toSeconds();

    private final StreamDesk desk;
    private final Bodies bodies;

    StreamsResource(StreamDesk desk, Bodies bodies) {
        this.desk = desk;
        this.bodies = bodies;
    }

    @GET
    @Operation(summary = "List the streams")
    public Uni<Listing> list(@RestPath String fabric, @RestQuery @Nullable String global) {
        return desk.list(scope(global))
                .map(streams ->
                        new Listing(200, false, streams.stream().map(Listed::of).toList()));
    }

    @POST
    @Path("{stream}")
    @Operation(summary = "Create a stream")
    public Uni<Done> create(@RestPath String fabric, @RestPath String stream, @RestQuery @Nullable String global) {
        String name = full(stream, global);
        return desk.create(name).replaceWith(Done.with(Map.of("stream-id", name)));
    }

    @DELETE
    @Path("{stream}")
    @Operation(summary = "Delete a stream with its messages and subscriptions")
    public Uni<Done> delete(
            @RestPath String fabric,
            @RestPath String stream,
            @RestQuery @Nullable String global,
            @RestQuery @Nullable String force) {
        boolean forced = force != null && Requests.flag("force", force);
        return unlessInUse(find(stream, global).chain(found -> desk.delete(found, forced)))
                .replaceWith(Done.with(Map.of()));
    }

    @POST
    @Path("{stream}/publish")
    @Operation(summary = "Publish the body as one message")
    @RequestBody(
            content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(implementation = Object.class)))
    public Uni<Done> publish(
            @RestPath String fabric,
            @RestPath String stream,
            @RestQuery @Nullable String global,
            RoutingContext request) {
        return bodies.read(
                        request,
                        body -> desk.publish(
                                full(stream, global),
                                StreamFrames.withinLimit(StreamMessage.of(body, Optional.empty(), "http"))))
                .map(number -> Done.with(Map.of("messageId", StreamFrames.id(number))));
    }

    @GET
    @Path("{stream}/backlog")
    @Operation(summary = "Count the messages that a stream's subscriptions have yet to acknowledge")
    public Uni<Done> backlog(@RestPath String fabric, @RestPath String stream, @RestQuery @Nullable String global) {
        return find(stream, global)
                .chain(desk::report)
                .map(StreamReplies::backlog)
                .map(Done::reporting);
    }

    @GET
    @Path("{stream}/stats")
    @Operation(summary = "Get the statistics of a stream and of each subscription; backlogs are always exact")
    public Uni<Done> statistics(@RestPath String fabric, @RestPath String stream, @RestQuery @Nullable String global) {
        return find(stream, global)
                .chain(desk::report)
                .map(StreamReplies::statistics)
                .map(Done::reporting);
    }

    @GET
    @Path("{stream}/subscriptions")
    @Operation(summary = "List a stream's subscriptions")
    public Uni<Done> subscriptions(
            @RestPath String fabric, @RestPath String stream, @RestQuery @Nullable String global) {
        return ofStream(stream, global, Optional.empty())
                .map(all -> Done.reporting(
                        all.stream().map(one -> one.name().name()).toList()));
    }

    @DELETE
    @Path("{stream}/subscriptions/{subscription}")
    @Operation(summary = "Delete a subscription that has no consumer")
    public Uni<Done> unsubscribe(
            @RestPath String fabric,
            @RestPath String stream,
            @RestPath String subscription,
            @RestQuery @Nullable String global) {
        return unsubscribe(ofStream(stream, global, Optional.of(subscription)));
    }

    @DELETE
    @Path("subscription/{subscription}")
    @Operation(summary = "Delete the subscriptions of this name on all streams")
    public Uni<Done> unsubscribeEverywhere(
            @RestPath String fabric, @RestPath String subscription, @RestQuery @Nullable String global) {
        return unsubscribe(ofAll(global, Optional.of(subscription)));
    }

    @POST
    @Path("unsubscribe/{subscription}")
    @Operation(summary = "Delete the subscriptions of this name on all streams, as jsC8 asks for it")
    public Uni<Done> unsubscribeByPost(
            @RestPath String fabric, @RestPath String subscription, @RestQuery @Nullable String global) {
        return unsubscribeEverywhere(fabric, subscription, global);
    }

    @POST
    @Path("{stream}/expiry/{seconds}")
    @Operation(summary = "Take the messages of at least this age out of a stream's backlogs")
    public Uni<Done> expire(
            @RestPath String fabric,
            @RestPath String stream,
            @RestPath String seconds,
            @RestQuery @Nullable String global) {
        return expire(
                ofStream(stream, global, Optional.empty()),
                Duration.ofSeconds(Requests.number("seconds", seconds, 0, MOST_SECONDS)));
    }

    @POST
    @Path("clearbacklog")
    @Operation(summary = "Empty the backlogs of all subscriptions")
    public Uni<Done> clearBacklogs(@RestPath String fabric, @RestQuery @Nullable String global) {
        return expire(ofAll(global, Optional.empty()), Duration.ZERO);
    }

    @POST
    @Path("clearbacklog/{subscription}")
    @Operation(summary = "Empty the backlogs of the subscriptions of this name")
    public Uni<Done> clearBacklog(
            @RestPath String fabric, @RestPath String subscription, @RestQuery @Nullable String global) {
        return expire(ofAll(global, Optional.of(subscription)), Duration.ZERO);
    }

    @GET
    @Path("ttl")
    @Operation(summary = "Get the time to live of messages, in seconds")
    public Uni<Done> timeToLive(@RestPath String fabric, @RestQuery @Nullable String global) {
        return desk.timeToLive(scope(global).orElse(false)).map(seconds -> Done.with(seconds.toString()));
    }

    @POST
    @Path("ttl/{ttl}")
    @Operation(summary = "Set the time to live of messages, in seconds")
    public Uni<Done> setTimeToLive(@RestPath String fabric, @RestPath String ttl, @RestQuery @Nullable String global) {
        long seconds = Requests.number("ttl", ttl, 0, MOST_SECONDS);
        if (seconds == 0) {
            throw new ApiException(400, "the time to live must be at least 1 second");
        }
        return desk.setTimeToLive(scope(global), seconds).replaceWith(Done.with("OK"));
    }

    private Uni<Done> unsubscribe(Uni<List<Subscriptions.Status>> subscriptions) {
        return unlessInUse(subscriptions.chain(desk::unsubscribe)).replaceWith(Done.with("OK"));
    }

    private Uni<Done> expire(Uni<List<Subscriptions.Status>> subscriptions, Duration age) {
        return subscriptions
                .chain(found -> desk.expire(found, age))
                .map(count -> new Done(200, false, "OK", Map.of("expired", count)));
    }

    private Uni<List<Subscriptions.Status>> ofStream(String stream, @Nullable String global, Optional<String> name) {
        return find(stream, global).chain(found -> desk.subscriptions(List.of(found), name));
    }

    private Uni<List<Subscriptions.Status>> ofAll(@Nullable String global, Optional<String> name) {
        return desk.list(scope(global)).chain(streams -> desk.subscriptions(streams, name));
    }

    private Uni<Streams.Stored> find(String stream, @Nullable String global) {
        return desk.find(SocketRequest.name("stream", stream), scope(global).orElse(false));
    }

    private static String full(String stream, @Nullable String global) {
        return StreamNames.full(
                SocketRequest.name("stream", stream), scope(global).orElse(false));
    }

    private static Optional<Boolean> scope(@Nullable String global) {
        return Optional.ofNullable(global).map(value -> Requests.flag("global", value));
    }

    /** Macrometa answers 412 if something is still in use. */
    private static Uni<Void> unlessInUse(Uni<Void> deletion) {
        return deletion.onFailure(failure -> failure instanceof RequestException refusal
                        && refusal.reason() == RequestException.Reason.CONFLICT)
                .transform(conflict -> new ApiException(412, String.valueOf(conflict.getMessage())));
    }
}
