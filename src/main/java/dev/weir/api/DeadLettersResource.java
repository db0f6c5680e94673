package dev.weir.api;

import dev.weir.api.Replies.DeadLetter;
import dev.weir.api.Replies.DeadLetterPage;
import dev.weir.runtime.DeadLetterDesk;
import dev.weir.runtime.inbox.StoredEvent;
import dev.weir.store.worker.DeadLetters;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.Locale;
import java.util.OptionalLong;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/_weir/workers/{name}/dead-letters")
@Tag(name = "Dead letters")
@SecurityRequirement(name = "apiKey")
public class DeadLettersResource {
    private final DeadLetterDesk desk;

    DeadLettersResource(DeadLetterDesk desk) {
        this.desk = desk;
    }

    @GET
    @Operation(summary = "List a worker's failed events with their causes, oldest first")
    public Uni<DeadLetterPage> list(
            @RestPath String name, @RestQuery @Nullable String after, @RestQuery @Nullable String limit) {
        return desk.list(
                        name,
                        Requests.number("after", after, 0, Long.MAX_VALUE),
                        Requests.number("limit", limit, 100, 1000))
                .map(kept -> new DeadLetterPage(
                        200,
                        false,
                        kept.stream().map(DeadLettersResource::reply).toList()));
    }

    @POST
    @Path("replay")
    @Operation(summary = "Put all of a worker's failed events back where they failed")
    public Uni<Replies.Counted> replayAll(@RestPath String name) {
        return desk.replay(name, OptionalLong.empty()).map(Replies.Counted::of);
    }

    @POST
    @Path("{id}/replay")
    @Operation(summary = "Put one failed event back where it failed")
    public Uni<Replies.Counted> replay(@RestPath String name, @RestPath String id) {
        return desk.replay(name, id(id)).map(Replies.Counted::of);
    }

    @DELETE
    @Operation(summary = "Delete all of a worker's failed events")
    public Uni<Replies.Counted> deleteAll(@RestPath String name) {
        return desk.delete(name, OptionalLong.empty()).map(Replies.Counted::of);
    }

    @DELETE
    @Path("{id}")
    @Operation(summary = "Delete one failed event")
    public Uni<Replies.Counted> delete(@RestPath String name, @RestPath String id) {
        return desk.delete(name, id(id)).map(Replies.Counted::of);
    }

    private static OptionalLong id(String written) {
        return OptionalLong.of(Requests.number("id", written, 0, Long.MAX_VALUE));
    }

    private static DeadLetter reply(DeadLetters.Kept kept) {
        DeadLetters.DeadLetter letter = kept.letter();
        StoredEvent event = StoredEvent.decode(letter.event());
        return new DeadLetter(
                kept.id(),
                kept.at().toString(),
                letter.stage().name().toLowerCase(Locale.ROOT),
                letter.place(),
                letter.cause(),
                event.heading().origin(),
                event.fields());
    }
}
