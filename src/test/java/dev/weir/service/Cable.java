package dev.weir.service;

import io.vertx.core.Vertx;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetSocket;

/** A TCP relay on loopback that can be cut, so that its far end looks like a server that is down. */
final class Cable implements AutoCloseable {
    private final Vertx vertx = Vertx.vertx();
    private final NetClient client = vertx.createNetClient();
    private final int target;
    private NetServer server;
    private int port;

    Cable(int target) {
        this.target = target;
        mend();
    }

    int port() {
        return port;
    }

    void mend() {
        server = vertx.createNetServer()
                .connectHandler(this::relay)
                .listen(port, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join();
        port = server.actualPort();
    }

    private void relay(NetSocket near) {
        near.pause();
        client.connect(target, "127.0.0.1").onSuccess(far -> {
            near.pipeTo(far);
            far.pipeTo(near);
        });
    }

    void cut() {
        server.close().toCompletionStage().toCompletableFuture().join();
    }

    @Override
    public void close() {
        vertx.close();
    }
}
