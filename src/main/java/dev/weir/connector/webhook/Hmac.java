package dev.weir.connector.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.streamql.plan.Option;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** One secret, and the keyed hash that signs with it. It is safe for many threads. */
public final class Hmac {
    private static final String STANDARD_PREFIX = "whsec_";

    private final SecretKeySpec key;

    /** The algorithm is a name such as SHA256. The secret must not be empty. */
    Hmac(String algorithm, byte[] secret) {
        this.key = new SecretKeySpec(secret, "Hmac" + algorithm);
    }

    /** A secret of Standard Webhooks, which is one of those in the option. */
    public static Hmac standard(String secret, Option option) {
        try {
            return new Hmac(
                    "SHA256",
                    Base64.getDecoder()
                            .decode(
                                    secret.startsWith(STANDARD_PREFIX)
                                            ? secret.substring(STANDARD_PREFIX.length())
                                            : secret));
        } catch (IllegalArgumentException malformed) {
            throw option.span().error("a secret of Standard Webhooks is Base64, with or without whsec_ before it");
        }
    }

    /** The secrets in an option, which has commas between them while one replaces another. */
    public static List<String> secrets(Option option) {
        List<String> secrets = Stream.of(option.value().split(",", -1))
                .map(String::strip)
                .filter(secret -> !secret.isEmpty())
                .toList();
        if (secrets.isEmpty()) {
            throw option.span().error("the secret is empty");
        }
        return secrets;
    }

    /** The hash of a text, such as a timestamp, followed by the body. */
    public byte[] sign(String before, byte[] body) {
        try {
            Mac mac = Mac.getInstance(key.getAlgorithm());
            mac.init(key);
            mac.update(before.getBytes(UTF_8));
            return mac.doFinal(body);
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException("every Java platform has " + key.getAlgorithm(), missing);
        }
    }
}
