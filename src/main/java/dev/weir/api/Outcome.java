package dev.weir.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;

/** What a request is answered with. */
record Outcome(int status, List<Map.Entry<String, String>> headers, byte[] body) {
    Outcome(int status, List<Map.Entry<String, String>> headers, String body) {
        this(status, headers, body.getBytes(UTF_8));
    }

    static Outcome json(int status, String body) {
        return new Outcome(status, List.of(Map.entry("Content-Type", "application/json")), body);
    }

    void send(RoutingContext context) {
        HttpServerResponse response = context.response();
        if (!response.headWritten() && !response.closed()) {
            headers.forEach(header -> response.headers().add(header.getKey(), header.getValue()));
            response.setStatusCode(status).end(Buffer.buffer(body));
        }
    }
}
