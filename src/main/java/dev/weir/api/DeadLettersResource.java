package dev.weir.api;

import dev.weir.api.Replies.DeadLetter;
import dev.weir.api.Replies.DeadLetterPage;
import dev.weir.runtime.Workers;
import dev.weir.runtime.inbox.StoredEvent;
import dev.weir.store.worker.DeadLetters;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Locale;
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
    private final Workers workers;

    DeadLettersResource(Workers workers) {
        this.workers = workers;
    }

    @GET
    @Operation(summary = "List a worker's failed events with their causes, oldest first")
    public Uni<DeadLetterPage> list(
            @RestPath String name, @RestQuery @Nullable String after, @RestQuery @Nullable String limit) {
        return workers.deadLetters(
                        name,
                        Requests.number("after", after, 0, Long.MAX_VALUE),
                        Requests.number("limit", limit, 100, 1000))
                .map(kept -> new DeadLetterPage(
                        200,
                        false,
                        kept.stream().map(DeadLettersResource::reply).toList()));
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
