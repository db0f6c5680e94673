package dev.weir.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.api.Replies.DefinitionRequest;
import dev.weir.api.Replies.QueryRequest;
import dev.weir.api.Replies.Records;
import dev.weir.api.Replies.Samples;
import dev.weir.api.Replies.StreamApp;
import dev.weir.api.Replies.StreamApps;
import dev.weir.api.Replies.Validated;
import dev.weir.runtime.Deployment;
import dev.weir.runtime.Supervisor;
import dev.weir.runtime.Workers;
import dev.weir.runtime.definition.Worker;
import dev.weir.store.catalog.StoredWorker;
import dev.weir.streamql.plan.StreamPlan;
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
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Macrometa's routes for stream workers. The gate has checked the key and the fabric. */
@Path("/_fabric/{fabric}/_api/streamapps")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Stream workers")
@SecurityRequirement(name = "apiKey")
public class StreamAppsResource {
    private static final String DEFINITION = "definition";
    private static final String JSON = MediaType.APPLICATION_JSON;

    private final WorkerDesk desk;
    private final Workers workers;
    private final Bodies bodies;

    StreamAppsResource(Workers workers, Supervisor supervisor, Bodies bodies) {
        this.bodies = bodies;
        this.desk = new WorkerDesk(Worker.Kind.STREAM_WORKER, workers, supervisor);
        this.workers = workers;
    }

    @GET
    @Operation(summary = "List the workers")
    public Uni<StreamApps> list(@RestPath String fabric) {
        return desk.list().map(this::listing);
    }

    @POST
    @ResponseStatus(201)
    @Operation(summary = "Create a worker, inactive")
    @RequestBody(content = @Content(mediaType = JSON, schema = @Schema(implementation = DefinitionRequest.class)))
    public Uni<StreamApps> create(@RestPath String fabric, RoutingContext request) {
        return withBody(
                request, DEFINITION, body -> desk.create(body.text()).map(change -> changed(201, body, change)));
    }

    @POST
    @Path("validate")
    @Operation(summary = "Check a definition without storing it")
    @RequestBody(content = @Content(mediaType = JSON, schema = @Schema(implementation = DefinitionRequest.class)))
    public Uni<Validated> validate(@RestPath String fabric, RoutingContext request) {
        return withBody(
                request,
                DEFINITION,
                body -> desk.validate(body.text())
                        .map(worker -> new Validated(200, false, "The worker is valid", warnings(body, worker))));
    }

    @GET
    @Path("samples")
    @Operation(summary = "List sample workers")
    public Samples samples(@RestPath String fabric) {
        return new Samples(200, false, SampleWorkers.all());
    }

    @GET
    @Path("{name}")
    @Operation(summary = "Get a worker")
    public Uni<StreamApps> get(@RestPath String fabric, @RestPath String name) {
        return desk.get(name).map(List::of).map(this::listing);
    }

    @PUT
    @Path("{name}")
    @Operation(summary = "Update a worker; the reply lists the queries whose state was reset")
    @RequestBody(content = @Content(mediaType = JSON, schema = @Schema(implementation = DefinitionRequest.class)))
    public Uni<StreamApps> update(@RestPath String fabric, @RestPath String name, RoutingContext request) {
        return withBody(
                request, DEFINITION, body -> desk.update(name, body.text()).map(change -> changed(200, body, change)));
    }

    @DELETE
    @Path("{name}")
    @Operation(summary = "Delete a worker with its inbox, state and outbox; its collections stay")
    public Uni<Void> delete(@RestPath String fabric, @RestPath String name) {
        return desk.delete(name);
    }

    @PATCH
    @Path("{name}/active")
    @Operation(summary = "Activate or deactivate a worker")
    public Uni<StreamApps> setActive(
            @RestPath String fabric, @RestPath String name, @RestQuery @Nullable String active) {
        return desk.setActive(name, Requests.flag("active", active))
                .map(List::of)
                .map(this::listing);
    }

    @POST
    @Path("query/{name}")
    @Operation(summary = "Run a query on a worker's tables")
    @RequestBody(content = @Content(mediaType = JSON, schema = @Schema(implementation = QueryRequest.class)))
    public Uni<Records> query(@RestPath String fabric, @RestPath String name, RoutingContext request) {
        return withBody(
                request,
                "query",
                body -> desk.get(name)
                        .chain(() -> workers.query(name, body.text()))
                        .map(answer -> Records.of(answer, body.warnings())));
    }

    @POST
    @Path("http/{name}/{stream}")
    @Operation(summary = "Send events to any stream that a worker defines")
    @Parameter(
            name = "wait",
            in = ParameterIn.QUERY,
            description = "true: answer 200 once their effects are committed too")
    @RequestBody(content = @Content(mediaType = JSON, schema = @Schema(implementation = Object.class)))
    public Uni<RestResponse<String>> publish(
            @RestPath String fabric, @RestPath String name, @RestPath String stream, RoutingContext request) {
        return bodies.read(
                        request,
                        body -> desk.deployment(name).chain(deployment -> accept(deployment, stream, request, body)))
                .map(accepted -> RestResponse.ResponseBuilder.<String>create(accepted.status())
                        .entity(new String(accepted.body(), UTF_8))
                        .build());
    }

    private static Uni<Outcome> accept(Deployment deployment, String stream, RoutingContext request, byte[] body) {
        Ingestion.unavailability(deployment).ifPresent(refusal -> {
            throw refusal;
        });
        Worker worker = deployment.worker().orElseThrow();
        StreamPlan input = worker.input(stream)
                .orElseThrow(() ->
                        new ApiException(404, "worker '" + worker.name() + "' defines no stream '" + stream + "'"));
        return Ingestion.accept(
                        deployment,
                        input,
                        worker.unpacker(input),
                        request.request(),
                        Ingestion.message(request.request(), body))
                .onFailure()
                .invoke(() -> deployment.metrics().refusals.increment());
    }

    /** Bodies are read here, not by the framework, so that they share the limits and the errors of a source's. */
    private <T> Uni<T> withBody(RoutingContext request, String field, Function<Requests.Body, Uni<T>> handler) {
        return bodies.read(request, bytes -> handler.apply(Requests.Body.parse(bytes, field)));
    }

    private StreamApp describe(StoredWorker stored) {
        return new StreamApp(stored.name(), stored.definition(), List.of(), stored.active(), desk.status(stored));
    }

    private StreamApps listing(List<StoredWorker> stored) {
        return new StreamApps(200, false, stored.stream().map(this::describe).toList(), null, null);
    }

    private StreamApps changed(int code, Requests.Body body, Workers.Change change) {
        return new StreamApps(
                code,
                false,
                List.of(describe(change.stored())),
                warnings(body, change.worker()),
                change.resetQueries());
    }

    private static List<String> warnings(Requests.Body body, Worker worker) {
        return Stream.concat(
                        body.warnings().stream(), worker.warnings().stream().map(worker.source()::show))
                .toList();
    }
}
