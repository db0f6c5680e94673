package dev.weir.connector.kafka;

import dev.weir.connector.call.Causes;
import dev.weir.engine.event.EventException;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that a broker is at an address before a client goes there. Kafka's client would only time out, with no
 * cause. Worse, it takes the first four bytes of any answer for a length, so that of a web server, or of a broker that
 * wants TLS, would make it allocate hundreds of megabytes.
 */
final class Greeter {
    private static final int TIMEOUT_MILLIS = 5000;
    private static final int CORRELATION = 0x77656972;
    private static final int TLS_ALERT = 0x1503;

    private final Map<String, Object> tlsSettings;
    private final @Nullable SSLSocketFactory tls;

    /** Throws {@link BrokerException} if the certificates or the key are unfit. */
    Greeter(Map<String, String> settings) {
        this.tlsSettings = new ConfigDef().withClientSslSupport().parse(settings);
        this.tls = settings.getOrDefault("security.protocol", "").endsWith("SSL") ? sockets(tlsSettings) : null;
    }

    private static SSLSocketFactory sockets(Map<String, Object> settings) {
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(settings);
            factory.createClientSslEngine("", 0, "");
            return factory.sslContext().getSocketFactory();
        } catch (KafkaException | IllegalArgumentException unreadable) {
            throw new BrokerException(
                    "TLS cannot be set up: a certificate, the key, its password, a protocol or a cipher is unfit");
        }
    }

    /** Asks the first address that takes a connection for its versions. It blocks, and throws {@link BrokerException} if something else answers. */
    void greet(List<InetSocketAddress> addresses) throws IOException {
        for (Iterator<InetSocketAddress> left = addresses.iterator(); left.hasNext(); ) {
            InetSocketAddress address = left.next();
            try (Socket plain = new Socket()) {
                plain.connect(address, TIMEOUT_MILLIS);
                plain.setSoTimeout(TIMEOUT_MILLIS);
                askVersions(tls == null ? plain : secured(tls, plain, address));
                return;
            } catch (IOException silent) {
                if (!left.hasNext()) {
                    throw silent;
                }
            }
        }
    }

    private Socket secured(SSLSocketFactory factory, Socket plain, InetSocketAddress address) throws IOException {
        SSLSocket socket = (SSLSocket) factory.createSocket(plain, address.getHostString(), address.getPort(), true);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm(
                (String) tlsSettings.get(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG));
        socket.setSSLParameters(parameters);
        return socket;
    }

    /** A request is its length, its kind, its version, a number that the answer repeats, and the client's name or -1. */
    private static void askVersions(Socket socket) throws IOException {
        socket.getOutputStream()
                .write(ByteBuffer.allocate(14)
                        .putInt(10)
                        .putShort(ApiKeys.API_VERSIONS.id)
                        .putShort((short) 0)
                        .putInt(CORRELATION)
                        .putShort((short) -1)
                        .array());
        DataInputStream answer = new DataInputStream(socket.getInputStream());
        int length = answer.readInt();
        if (length >>> 16 == TLS_ALERT) {
            throw new BrokerException("the broker wants TLS; set security.protocol to SSL or SASL_SSL");
        }
        if (length >>> 16 != 0 || answer.readInt() != CORRELATION) {
            throw new BrokerException("what answers at the address is no Kafka broker");
        }
    }

    static String describe(IOException failure) {
        return failure instanceof SocketTimeoutException
                ? "no answer came within " + TIMEOUT_MILLIS + " ms"
                : EventException.describe(Causes.explain(failure, TIMEOUT_MILLIS));
    }
}
