package io.quarkus.vertx.http.runtime.filters;

import io.vertx.core.http.HttpServerRequest;

/**
 * Quarkus stops only when every request is done or its time-out has passed, and never takes a request for done that
 * has become a WebSocket. An instance that had ever had one would always wait out the time-out.
 */
public final class UpgradedRequests {
    private UpgradedRequests() {}

    public static void markDone(HttpServerRequest request) {
        QuarkusRequestWrapper.get(request).done();
    }
}
