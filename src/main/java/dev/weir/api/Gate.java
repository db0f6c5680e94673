package dev.weir.api;

import dev.weir.store.catalog.WorkerCatalog;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;

/** What every request to a resource passes: the check of its key on the way in, and the form of its error on the way out. */
class Gate {
    private static final Pattern FABRIC = Pattern.compile("/_fabric/([^/]+)/.*");

    /** A path may leave the fabric out. The manual's examples for streams leave out "_api". */
    private static final Pattern SHORTENED = Pattern.compile("/_api(?=/)|/_fabric/[^/]+(?=/streams(?:/|$))");

    private final AdminKey key;

    Gate(AdminKey key) {
        this.key = key;
    }

    /** It runs before any resource is matched, so no way of spelling a path can get round it. */
    @ServerRequestFilter(preMatching = true)
    void admit(ContainerRequestContext request) {
        URI uri = request.getUriInfo().getRequestUri();
        String path = uri.getRawPath();
        if (!path.startsWith("/_")
                && !List.of(ConnectingResource.PASSWORD, ConnectingResource.REGION)
                        .contains(path)) {
            throw unknownRoute();
        }
        if (!path.equals(WakeResource.PATH)) {
            key.require(request.getHeaderString("Authorization"));
        }
        Matcher fabric = FABRIC.matcher(path);
        if (fabric.matches()) {
            requireFabric(fabric.group(1));
        }
        Matcher shortened = SHORTENED.matcher(path);
        if (shortened.lookingAt()) {
            request.setRequestUri(uri.resolve("/_fabric/" + WorkerCatalog.FABRIC + "/_api"
                    + path.substring(shortened.end()) + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery())));
        }
    }

    static void requireFabric(String name) {
        if (!name.equals(WorkerCatalog.FABRIC)) {
            throw new ApiException(404, "there is no fabric '" + name + "'; the only one is " + WorkerCatalog.FABRIC);
        }
    }

    private static ApiException unknownRoute() {
        return new ApiException(404, "no source or API route has this path");
    }

    @ServerExceptionMapper
    Response explain(Throwable failure) {
        ApiException reply = failure instanceof WebApplicationException unmatched
                ? explain(unmatched.getResponse())
                : ApiException.of(failure);
        Response.ResponseBuilder response =
                Response.status(reply.status()).type(MediaType.APPLICATION_JSON).entity(reply.body());
        reply.headers().forEach(response::header);
        return response.build();
    }

    private static ApiException explain(Response unmatched) {
        return switch (unmatched.getStatus()) {
            case 404 -> unknownRoute();

            default ->
                new ApiException(
                        unmatched.getStatus(),
                        unmatched.getStatusInfo().getReasonPhrase().toLowerCase(Locale.ROOT));
        };
    }
}
