package dev.weir.connector.socket;

import dev.weir.connector.http.BasicAuth;
import dev.weir.connector.http.HeaderTemplates;
import dev.weir.engine.event.EventException;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.util.List;

/** The headers that a connector's options give. They belong to a connection, so they cannot depend on an event. */
public final class Headers {
    public static final OptionDeclaration OPTION = OptionDeclaration.text(
                    "headers", "HTTP headers, as `'Name:value','Name:value'`.")
            .orElse("");

    /** The user name and the password. */
    public static final List<OptionDeclaration> CREDENTIALS = BasicAuth.OPTIONS.stream()
            .filter(option -> option.type() != Type.BOOL)
            .toList();

    private Headers() {}

    /** Throws {@link InvalidWorkerException} if they are malformed. */
    public static MultiMap of(Options options) {
        Option option = options.get(OPTION);
        if (option.value().contains("{{")) {
            throw option.span()
                    .error("these headers cannot hold a placeholder", "they are sent once for each connection");
        }
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        try {
            new HeaderTemplates(option, List.of()).render(new Object[0], headers::add);
        } catch (EventException malformed) {
            throw option.span().error(EventException.describe(malformed));
        }
        return headers;
    }

    /** With the credentials too. */
    public static MultiMap ofRequest(Options options) {
        MultiMap headers = of(options);
        BasicAuth.credentials(options).ifPresent(encoded -> {
            if (headers.contains(HttpHeaders.AUTHORIZATION)) {
                throw options.get(OPTION)
                        .span()
                        .error("basic authentication sets the Authorization header too", "keep one");
            }
            headers.set(HttpHeaders.AUTHORIZATION, "Basic " + encoded);
        });
        return headers.contains(HttpHeaders.USER_AGENT) ? headers : headers.set(HttpHeaders.USER_AGENT, "Weir");
    }
}
