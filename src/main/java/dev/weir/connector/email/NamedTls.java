package dev.weir.connector.email;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.ssl.DelegatingSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.NetUtil;
import io.vertx.core.net.JdkSSLEngineOptions;
import io.vertx.core.spi.tls.DefaultSslContextFactory;
import io.vertx.core.spi.tls.SslContextFactory;
import java.util.List;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;

/**
 * TLS to a host by its name, over a connection to its address. The mail client knows only one of the two, and must be
 * given the address that was checked. Java checks the certificate against the name that the handshake asks for.
 */
final class NamedTls extends JdkSSLEngineOptions {
    private final String host;

    NamedTls(String host) {
        this.host = host;
    }

    @Override
    public NamedTls copy() {
        return this;
    }

    @Override
    public SslContextFactory sslContextFactory() {
        return new DefaultSslContextFactory(SslProvider.JDK, false) {
            @Override
            public SslContext create() throws SSLException {
                return named(super.create());
            }
        };
    }

    private SslContext named(SslContext context) {
        if (NetUtil.createByteArrayFromIpAddressString(host) != null) {
            return context;
        }
        return new DelegatingSslContext(context) {
            @Override
            protected void initEngine(SSLEngine engine) {
                SSLParameters parameters = engine.getSSLParameters();
                parameters.setServerNames(
                        List.of(new SNIHostName(host.replaceFirst("\\.$", "").getBytes(UTF_8))));
                engine.setSSLParameters(parameters);
            }
        };
    }
}
