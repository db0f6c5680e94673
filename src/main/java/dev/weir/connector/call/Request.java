package dev.weir.connector.call;

import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** A request that is ready to send. Nobody changes its headers. */
record Request(
        HttpMethod method,
        URI url,
        MultiMap headers,
        @Nullable Buffer body) {
    static final String AUTHORIZATION = "Authorization";

    Request authorized(String authorization) {
        return new Request(
                method,
                url,
                MultiMap.caseInsensitiveMultiMap().addAll(headers).set(AUTHORIZATION, authorization),
                body);
    }
}
