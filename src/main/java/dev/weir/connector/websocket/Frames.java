package dev.weir.connector.websocket;

import dev.weir.connector.call.Causes;
import dev.weir.connector.sink.Sink;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Wire;
import dev.weir.format.MessageWriter;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.util.ReferenceCountUtil;
import io.vertx.core.Future;
import io.vertx.core.Promise;

/** An open WebSocket, of a client or a server: whole messages in and out, pings, and the closing handshake. */
final class Frames extends ChannelDuplexHandler {
    /** How large a message a sink takes from its peer, only to discard it. */
    static final int SINK_MESSAGE_SIZE = 1 << 20;

    /** What it gives completes when the message is safe. */
    interface Reader {
        Reader DISCARDING = message -> Future.succeededFuture();

        Future<Void> read(byte[] message);
    }

    record Outgoing(byte[] body, boolean isBinary) {
        static Outgoing of(MessageWriter writer, Sink.Delivery delivery) {
            byte[] body = writer.bytes(delivery.values());
            return new Outgoing(body, !writer.isText(body));
        }
    }

    private final Wire wire;
    private final int most;
    private final Reader reader;
    private final Promise<Void> ended = Promise.promise();
    private Future<Void> safe = Future.succeededFuture();
    private WebSocketCloseStatus farewell = WebSocketCloseStatus.ENDPOINT_UNAVAILABLE;

    private Frames(Wire wire, int most, Reader reader) {
        this.wire = wire;
        this.most = most;
        this.reader = reader;
    }

    /** Takes over a connection whose handshake has just completed. */
    static Frames takeOver(Wire wire, int most, int idleSeconds, Reader reader) {
        Frames frames = new Frames(wire, most, reader);
        String vertx = wire.netty().name();
        wire.netty()
                .pipeline()
                .addBefore(vertx, null, new WebSocketFrameAggregator(most))
                .addBefore(vertx, null, frames);
        wire.onIdle(idleSeconds, idle -> frames.end(WebSocketCloseStatus.ENDPOINT_UNAVAILABLE, idle));
        return frames;
    }

    /** A frame may be as large as a message, or as a control frame can be. */
    static int frameSize(int messageSize) {
        return Math.max(messageSize, 125);
    }

    /** It succeeds if the peer has closed in good order. */
    Future<Void> ended() {
        return ended.future();
    }

    Future<Void> send(Outgoing message) {
        ByteBuf body = Unpooled.wrappedBuffer(message.body());
        Promise<Void> written = Promise.promise();
        var unused = wire.netty()
                .writeAndFlush(message.isBinary() ? new BinaryWebSocketFrame(body) : new TextWebSocketFrame(body))
                .addListener(write -> written.handle(
                        write.isSuccess() ? Future.succeededFuture() : Future.failedFuture(write.cause())));
        return written.future();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        try {
            if (message instanceof WebSocketFrame frame && !ended.future().isComplete()) {
                read(context, frame);
            }
        } finally {
            ReferenceCountUtil.release(message);
        }
    }

    private void read(ChannelHandlerContext context, WebSocketFrame frame) {
        if (frame instanceof CloseWebSocketFrame close) {
            closedByPeer(close.statusCode());
        } else if (frame instanceof PingWebSocketFrame) {
            // A peer that pings and does not read must not fill the memory.
            if (context.channel().isWritable()) {
                var unused = context.writeAndFlush(
                        new PongWebSocketFrame(frame.content().retain()));
            }
        } else if (!(frame instanceof PongWebSocketFrame)) {
            if (frame.content().readableBytes() > most) {
                endTooLarge();
            } else {
                safe = reader.read(ByteBufUtil.getBytes(frame.content()));
            }
        }
    }

    /** The answer is 1000 only once all that came before is safe. */
    private void closedByPeer(int code) {
        if (code == -1
                || code == WebSocketCloseStatus.NORMAL_CLOSURE.code()
                || code == WebSocketCloseStatus.ENDPOINT_UNAVAILABLE.code()) {
            ended.complete();
        } else {
            ended.fail(Causes.passing("the peer closed the WebSocket with code " + code));
        }
        closeWhenSafe(WebSocketCloseStatus.NORMAL_CLOSURE);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        if (failure instanceof TooLongFrameException
                || (failure instanceof CorruptedWebSocketFrameException corrupt
                        && corrupt.closeStatus().equals(WebSocketCloseStatus.MESSAGE_TOO_BIG))) {
            endTooLarge();
        } else {
            end(WebSocketCloseStatus.PROTOCOL_ERROR, failure);
        }
    }

    private void endTooLarge() {
        end(WebSocketCloseStatus.MESSAGE_TOO_BIG, SocketOptions.tooLarge(most));
    }

    private void end(WebSocketCloseStatus status, Throwable cause) {
        if (ended.tryFail(cause)) {
            closeWhenSafe(status);
        }
    }

    private void closeWhenSafe(WebSocketCloseStatus status) {
        safe.onSuccess(unused -> farewell = status).onComplete(unused -> wire.drop());
    }

    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        if (context.channel().isActive()) {
            var unused = context.writeAndFlush(new CloseWebSocketFrame(farewell));
        }
        var unused = context.close(promise);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        ended.tryFail(Causes.passing("the connection broke"));
        context.fireChannelInactive();
    }
}
