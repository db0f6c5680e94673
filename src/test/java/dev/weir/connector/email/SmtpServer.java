package dev.weir.connector.email;

import dev.weir.testing.Scratch;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.subethamail.smtp.MessageHandler;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.auth.EasyAuthenticationHandlerFactory;
import org.subethamail.smtp.auth.LoginFailedException;
import org.subethamail.smtp.server.SMTPServer;

/** SubEthaSMTP on loopback. It wants a log-in, and answers a recipient such as {@code 451@x} with that code. */
public final class SmtpServer implements AutoCloseable {
    public static final String USER = "weir";

    private static final Path KEY = key();

    public enum Security {
        NONE,
        TLS,
        STARTTLS
    }

    public record Mail(String sender, List<String> recipients, byte[] content) {
        /** As Jakarta Mail reads it. */
        public MimeMessage parsed() throws MessagingException {
            return new MimeMessage(null, new ByteArrayInputStream(content));
        }
    }

    public final List<Mail> mails = new CopyOnWriteArrayList<>();

    /** The code with which it answers the content of a message, after it has recorded it. */
    public volatile int answer = 250;

    private final SMTPServer server;

    public SmtpServer(Security security, String password) throws IOException, GeneralSecurityException {
        SMTPServer.Builder builder = SMTPServer.port(0)
                .bindAddress(InetAddress.getLoopbackAddress())
                .hostName("localhost")
                .insertReceivedHeaders(false)
                .requireAuth()
                .authenticationHandlerFactory(new EasyAuthenticationHandlerFactory((user, given, context) -> {
                    if (!user.equals(USER) || !given.equals(password)) {
                        throw new LoginFailedException();
                    }
                }))
                .messageHandlerFactory(context -> new Envelope());
        if (security == Security.TLS) {
            builder.serverSocketFactory(context());
        } else if (security == Security.STARTTLS) {
            builder.enableTLS().requireTLS().startTlsSocketFactory(context());
        }
        this.server = builder.build();
        server.start();
    }

    private static Path key() {
        Path folder = Scratch.folder();
        Scratch.shell(
                folder,
                "'" + Path.of(System.getProperty("java.home"), "bin", "keytool")
                        + "' -J-XX:TieredStopAtLevel=1 -genkeypair -alias a -keyalg EC -dname CN=weir -ext san=dns:localhost"
                        + " -keystore key.p12 -storepass secret");
        return folder.resolve("key.p12");
    }

    private static KeyStore store() throws IOException, GeneralSecurityException {
        return KeyStore.getInstance(KEY.toFile(), "secret".toCharArray());
    }

    /** The certificate, which is for localhost. */
    public static String pem() throws IOException, GeneralSecurityException {
        return "-----BEGIN CERTIFICATE-----\n"
                + Base64.getMimeEncoder()
                        .encodeToString(store().getCertificate("a").getEncoded())
                + "\n-----END CERTIFICATE-----\n";
    }

    private static SSLContext context() throws IOException, GeneralSecurityException {
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store(), "secret".toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return context;
    }

    public int port() {
        return server.getPortAllocated();
    }

    public Mail last() {
        return mails.get(mails.size() - 1);
    }

    @Override
    public void close() {
        server.stop();
    }

    private final class Envelope implements MessageHandler {
        private final List<String> recipients = new ArrayList<>();
        private String sender;

        @Override
        public void from(String address) {
            sender = address;
        }

        @Override
        public void recipient(String address) throws RejectException {
            if (address.matches("\\d{3}@.*")) {
                throw new RejectException(
                        Integer.parseInt(address.substring(0, 3)), address.charAt(0) + ".1.1 not " + address);
            }
            recipients.add(address);
        }

        @Override
        public String data(InputStream content) throws IOException, RejectException {
            int code = answer;
            mails.add(new Mail(sender, recipients, content.readAllBytes()));
            if (code != 250) {
                throw new RejectException(code, "not now");
            }
            return null;
        }

        @Override
        public void done() {}
    }
}
