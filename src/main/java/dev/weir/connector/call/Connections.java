package dev.weir.connector.call;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.impl.VertxInternal;
import io.vertx.core.net.ProxyOptions;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The connections of one sink, which it shares with no other. Each goes to the very address that was checked,
 * and no redirect is followed. It is for one event loop.
 */
final class Connections {
    private final Context eventLoop;
    private final Transport transport;
    private final Egress egress;
    private final Optional<SinkBinding> binding;
    private @Nullable Future<HttpClient> client;

    Connections(Context eventLoop, Transport transport, Egress egress, Optional<SinkBinding> binding) {
        this.eventLoop = eventLoop;
        this.transport = transport;
        this.egress = egress;
        this.binding = binding;
    }

    /** Completes when the head of the response is in. The caller must then read its body, or drop it. */
    Future<Exchange> send(Request request) {
        RequestOptions options = new RequestOptions()
                .setMethod(request.method())
                .setAbsoluteURI(request.url().toString())
                .setHeaders(MultiMap.caseInsensitiveMultiMap().addAll(request.headers()))
                .setFollowRedirects(false)
                .setConnectTimeout(transport.connectTimeout());
        boolean isBound = binding.filter(bound -> bound.isTargetOf(request)).isPresent();
        return route(options, isBound ? Egress.UNNARROWED : egress)
                .compose(routed -> client().compose(opened -> opened.request(routed)))
                .recover(failure -> Future.failedFuture(Causes.explain(failure, transport.connectTimeout())))
                .compose(
                        connected -> Exchange.start(eventLoop.owner(), connected, request.body(), transport.timeout()));
    }

    /** @param forHost the guard on the destination; a proxy is always under the settings */
    private Future<RequestOptions> route(RequestOptions options, Egress forHost) {
        String host = options.getHost();
        if (transport.proxy().isEmpty()) {
            return resolve(host)
                    .map(address -> options.setServer(
                            SocketAddress.inetSocketAddress(options.getPort(), forHost.checked(address, "host"))));
        }
        // A proxy is given the name, since it may choose by name and may know names that are unknown here.
        ProxyOptions proxy = transport.proxy().get();
        return resolve(host)
                .compose(
                        address -> Future.succeededFuture(forHost.checked(address, "host")),
                        unknown -> forHost.leavesToProxy(host)
                                ? Future.succeededFuture(host)
                                : Future.failedFuture(unknown))
                .compose(unused -> resolve(proxy.getHost())
                        .recover(unknown -> Future.failedFuture(Causes.passing("the proxy's name is unknown"))))
                .map(address ->
                        options.setProxyOptions(new ProxyOptions(proxy).setHost(egress.checked(address, "proxy"))));
    }

    private Future<InetAddress> resolve(String host) {
        Promise<InetAddress> address = Promise.promise();
        ((VertxInternal) eventLoop.owner()).resolveAddress(host.replace("[", "").replace("]", ""), address);
        return address.future();
    }

    /** A store that could not be read is tried again, so it can be mended while events wait. */
    private Future<HttpClient> client() {
        if (client == null || client.failed()) {
            client = eventLoop.executeBlocking(
                    () -> transport.newClient(
                            eventLoop.owner(),
                            binding.map(SinkBinding::authorities).orElse(List.of())),
                    false);
        }
        return client;
    }

    void close() {
        if (client != null) {
            client.onSuccess(HttpClient::close);
        }
    }
}
