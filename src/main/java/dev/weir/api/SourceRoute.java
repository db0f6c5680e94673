package dev.weir.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.runtime.Directory;
import dev.weir.runtime.Supervisor;
import dev.weir.runtime.definition.Intake;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URLDecoder;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The route of every HTTP source. It is plain Vert.x, since it is the path that all events take. */
@Singleton
class SourceRoute {
    /** Before Quarkus's own check of the length, whose refusal has no body. */
    private static final int ORDER = -3;

    private final Supervisor supervisor;
    private final Bodies bodies;

    SourceRoute(Supervisor supervisor, Bodies bodies) {
        this.supervisor = supervisor;
        this.bodies = bodies;
    }

    void register(@Observes Router router) {
        router.route().order(ORDER).handler(this::handle).failureHandler(SourceRoute::handleFailure);
    }

    private void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        if (Bodies.isTooLarge(request)) {
            Bodies.refuse(context, Bodies.tooLarge());
            return;
        }
        Optional<String> path = decodedPath(request.path());
        if (path.isEmpty()) {
            Bodies.refuse(context, new ApiException(400, "the path is not percent-encoded properly"));
            return;
        }
        supervisor.directory().route(path.get()).ifPresentOrElse(route -> handle(context, route), context::next);
    }

    private void handle(RoutingContext context, Directory.Route route) {
        Optional<ApiException> refusal = refusal(context.request(), route);
        if (refusal.isPresent()) {
            route.deployment().metrics().refusals.increment();
            Bodies.refuse(context, refusal.get());
            return;
        }
        Intake intake = route.intake().orElseThrow();
        bodies.read(
                        context,
                        body -> Ingestion.accept(
                                route.deployment(), intake.stream(), intake.reader(), context.request(), body))
                .subscribe()
                .with(
                        accepted -> context.response()
                                .setStatusCode(accepted.status())
                                .putHeader("Content-Type", "application/json")
                                .end(accepted.body()),
                        failure -> ApiException.of(failure).send(context));
    }

    private static Optional<ApiException> refusal(HttpServerRequest request, Directory.Route route) {
        if (!request.method().equals(HttpMethod.POST)) {
            return Optional.of(new ApiException(405, 405, "a source takes POST requests", Map.of("Allow", "POST")));
        }
        if (route.intake()
                .filter(intake -> !intake.source().admits(request.getHeader("Authorization")))
                .isPresent()) {
            return Optional.of(
                    ApiException.unauthorized("Basic realm=\"weir\"", "this source needs its user name and password"));
        }
        return Ingestion.unavailability(route.deployment());
    }

    private static Optional<String> decodedPath(@Nullable String written) {
        String path = requireNonNullElse(written, "");
        String bare = path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
        try {
            return Optional.of(bare.indexOf('%') < 0 ? bare : URLDecoder.decode(bare.replace("+", "%2B"), UTF_8));
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    /** Whatever fails outside the resources gets the same form of reply as what fails inside. */
    private static void handleFailure(RoutingContext context) {
        int status = context.statusCode();
        boolean callersFault = status >= 400 && status < 500;
        Bodies.refuse(
                context,
                callersFault || context.failure() == null
                        ? new ApiException(Math.max(400, status), "the request is malformed")
                        : ApiException.of(context.failure()));
    }
}
