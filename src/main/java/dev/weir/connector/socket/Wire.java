package dev.weir.connector.socket;

import dev.weir.connector.call.Causes;
import dev.weir.connector.source.Gatherer;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.AttributeKey;
import io.netty.util.NetUtil;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.core.net.impl.NetSocketInternal;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A connection below Vert.x's buffers. All that has been read is handed on before its end is, even if it is paused,
 * and it can be closed without waiting for a peer that does not read.
 */
public record Wire(ChannelHandlerContext netty) implements Gatherer.Valve {
    private static final String DROPPED = "weir.dropped";

    public static Wire of(NetSocket socket) {
        return new Wire(((NetSocketInternal) socket).channelHandlerContext());
    }

    /** For HTTP/1 only. */
    public static Wire of(HttpConnection connection) {
        return new Wire(((ConnectionBase) connection).channelHandlerContext());
    }

    @Override
    public void pause() {
        netty.channel().config().setAutoRead(false);
    }

    @Override
    public void resume() {
        netty.channel().config().setAutoRead(true);
    }

    /** Closes it now, and fails the writes that wait. */
    public void drop() {
        netty.channel().attr(AttributeKey.valueOf(DROPPED)).set(true);
        var unused = netty.close();
    }

    public void dropAfter(int milliseconds) {
        var unused = netty.executor().schedule(this::drop, milliseconds, TimeUnit.MILLISECONDS);
    }

    /** Whether Weir, and not the peer, has closed it. */
    public boolean isDropped() {
        return netty.channel().hasAttr(AttributeKey.valueOf(DROPPED));
    }

    public void onClosed(Runnable action) {
        var unused = netty.channel().closeFuture().addListener(closed -> action.run());
    }

    /** Reports each time that there has been no traffic for so long, unless that is 0. A pause is not idleness. */
    public void onIdle(int seconds, Handler<Throwable> handler) {
        if (seconds > 0) {
            netty.pipeline().addFirst(new IdleStateHandler(0, 0, seconds) {
                @Override
                protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
                    if (context.channel().config().isAutoRead()) {
                        handler.handle(Causes.passing("the connection was idle for " + seconds + " s"));
                    }
                }
            });
        }
    }

    /** The transport's values for the messages of a peer that has connected. */
    public Map<String, String> properties() {
        return netty.channel().remoteAddress() instanceof InetSocketAddress peer
                ? Map.of("address", NetUtil.toAddressString(peer.getAddress()))
                : Map.of();
    }
}
