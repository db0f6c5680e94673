package dev.weir.api;

import static java.util.Objects.requireNonNullElse;

import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestHeader;
import org.jspecify.annotations.Nullable;

/** What Macrometa's clients ask for before they open a WebSocket. The gate has checked the key. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Streams")
@SecurityRequirement(name = "apiKey")
public class ConnectingResource {
    static final String PASSWORD = "/apid/otp";
    static final String REGION = "/datacenter/local";

    private final SocketPasswords passwords;

    ConnectingResource(SocketPasswords passwords) {
        this.passwords = passwords;
    }

    @POST
    @Path(PASSWORD)
    @Operation(summary = "Get a password that opens one WebSocket within five minutes")
    public Uni<Map<String, String>> password() {
        return passwords.make().map(password -> Map.of("otp", password));
    }

    /** The clients put "api-" before the address themselves. */
    @GET
    @Path(REGION)
    @Operation(summary = "Describe the one region, by the address that the request was sent to")
    public Uni<Map<String, Object>> region(@RestHeader("Host") @Nullable String host) {
        String address = requireNonNullElse(host, "").replaceFirst("^api-", "");
        return Uni.createFrom()
                .item(Map.of("name", "weir", "local", true, "tags", Map.of("url", address, "api", "api-" + address)));
    }
}
