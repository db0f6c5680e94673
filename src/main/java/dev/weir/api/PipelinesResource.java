package dev.weir.api;

import dev.weir.api.Replies.PipelineView;
import dev.weir.api.Replies.Pipelines;
import dev.weir.api.Replies.Validated;
import dev.weir.format.RawMessage;
import dev.weir.runtime.Supervisor;
import dev.weir.runtime.Workers;
import dev.weir.runtime.definition.Worker;
import dev.weir.store.catalog.StoredWorker;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The routes for pipelines. A body is the definition itself, so an error's line and column are those of the user's file. */
@Path("/_fabric/{fabric}/_api/pipelines")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Pipelines")
@SecurityRequirement(name = "apiKey")
public class PipelinesResource {
    private static final String JSON = MediaType.APPLICATION_JSON;

    private final WorkerDesk desk;
    private final Bodies bodies;

    PipelinesResource(Workers workers, Supervisor supervisor, Bodies bodies) {
        this.desk = new WorkerDesk(Worker.Kind.PIPELINE, workers, supervisor);
        this.bodies = bodies;
    }

    @GET
    @Operation(summary = "List the pipelines")
    public Uni<Pipelines> list(@RestPath String fabric) {
        return desk.list().map(this::listing);
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Create a pipeline, inactive")
    @RequestBody(content = @Content(mediaType = JSON, schema = @Schema(implementation = Object.class)))
    public Uni<Pipelines> create(@RestPath String fabric, RoutingContext request) {
        return withDefinition(request, desk::create).map(change -> changed(201, change));
    }

    @POST
    @Path("validate")
    @Operation(summary = "Check a pipeline without storing it")
    @RequestBody(content = @Content(mediaType = JSON, schema = @Schema(implementation = Object.class)))
    public Uni<Validated> validate(@RestPath String fabric, RoutingContext request) {
        return withDefinition(request, desk::validate)
                .map(pipeline -> new Validated(200, false, "The pipeline is valid", warnings(pipeline)));
    }

    @GET
    @Path("{name}")
    @Operation(summary = "Get a pipeline")
    public Uni<Pipelines> get(@RestPath String fabric, @RestPath String name) {
        return desk.get(name).map(List::of).map(this::listing);
    }

    @PUT
    @Path("{name}")
    @Operation(summary = "Update a pipeline; it keeps the messages that wait in it")
    @RequestBody(content = @Content(mediaType = JSON, schema = @Schema(implementation = Object.class)))
    public Uni<Pipelines> update(@RestPath String fabric, @RestPath String name, RoutingContext request) {
        return withDefinition(request, definition -> desk.update(name, definition))
                .map(change -> changed(200, change));
    }

    @DELETE
    @Path("{name}")
    @Operation(summary = "Delete a pipeline with the messages that wait in it")
    public Uni<Void> delete(@RestPath String fabric, @RestPath String name) {
        return desk.delete(name);
    }

    @PATCH
    @Path("{name}/active")
    @Operation(summary = "Activate or deactivate a pipeline")
    public Uni<Pipelines> setActive(
            @RestPath String fabric, @RestPath String name, @RestQuery @Nullable String active) {
        return desk.setActive(name, Requests.flag("active", active))
                .map(List::of)
                .map(this::listing);
    }

    private <T> Uni<T> withDefinition(RoutingContext request, Function<String, Uni<T>> handler) {
        return bodies.read(
                request,
                bytes -> handler.apply(RawMessage.text(bytes)
                        .filter(text -> text.indexOf('\0') < 0)
                        .orElseThrow(
                                () -> new ApiException(400, "the body is not UTF-8 text; save the pipeline as UTF-8"))
                        .replaceFirst("^\\uFEFF+", "")));
    }

    private PipelineView describe(StoredWorker stored) {
        return new PipelineView(stored.name(), stored.definition(), stored.active(), desk.status(stored));
    }

    private Pipelines listing(List<StoredWorker> stored) {
        return new Pipelines(200, false, stored.stream().map(this::describe).toList(), null);
    }

    private Pipelines changed(int code, Workers.Change change) {
        return new Pipelines(code, false, List.of(describe(change.stored())), warnings(change.worker()));
    }

    private static List<String> warnings(Worker pipeline) {
        return pipeline.warnings().stream().map(pipeline.source()::show).toList();
    }
}
