package dev.weir.connector.call;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslProvider;
import io.vertx.core.net.JdkSSLEngineOptions;
import io.vertx.core.spi.tls.DefaultSslContextFactory;
import io.vertx.core.spi.tls.SslContextFactory;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSessionContext;

/**
 * Has TLS ask for and check the URL's host, though the connection is made to an address. To give only a server name
 * would not do: Java then also accepts a certificate for the address, which whoever forged the look-up may have.
 */
public final class NamedPeer extends JdkSSLEngineOptions {
    private final String host;

    public NamedPeer(String host) {
        this.host = host.replaceFirst("\\.$", "");
    }

    @Override
    public JdkSSLEngineOptions copy() {
        return this;
    }

    @Override
    public SslContextFactory sslContextFactory() {
        return new DefaultSslContextFactory(SslProvider.JDK, false) {
            @Override
            public SslContext create() throws SSLException {
                return new Named(super.create());
            }
        };
    }

    private final class Named extends SslContext {
        private final SslContext plain;

        Named(SslContext plain) {
            this.plain = plain;
        }

        @Override
        public SSLEngine newEngine(ByteBufAllocator allocator, String address, int port) {
            return plain.newEngine(allocator, host, port);
        }

        @Override
        public SSLEngine newEngine(ByteBufAllocator allocator) {
            return plain.newEngine(allocator, host, -1);
        }

        @Override
        public boolean isClient() {
            return true;
        }

        @Override
        public List<String> cipherSuites() {
            return plain.cipherSuites();
        }

        @Override
        @SuppressWarnings("deprecation")
        public io.netty.handler.ssl.ApplicationProtocolNegotiator applicationProtocolNegotiator() {
            return plain.applicationProtocolNegotiator();
        }

        @Override
        public SSLSessionContext sessionContext() {
            return plain.sessionContext();
        }
    }
}
