package dev.weir.api;

import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;

/** What a request is answered with. */
record Outcome(int status, List<Map.Entry<String, String>> headers, String body) {
    static Outcome json(int status, String body) {
        return new Outcome(status, List.of(Map.entry("Content-Type", "application/json")), body);
    }

    void send(RoutingContext context) {
        HttpServerResponse response = context.response();
        if (!response.headWritten() && !response.closed()) {
            headers.forEach(header -> response.headers().add(header.getKey(), header.getValue()));
            response.setStatusCode(status).end(body);
        }
    }
}
