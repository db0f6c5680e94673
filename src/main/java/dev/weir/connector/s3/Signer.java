package dev.weir.connector.s3;

import com.github.davidmoten.aws.lw.client.internal.Clock;
import com.github.davidmoten.aws.lw.client.internal.auth.AwsSignatureVersion4;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.vertx.core.MultiMap;
import java.net.MalformedURLException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Signs requests with Signature Version 4. */
final class Signer {
    private static final OptionDeclaration ACCESS_KEY = OptionDeclaration.text(
                    "aws.access.key", "The id of the key. Weir looks for credentials nowhere but in these options.")
            .required();
    private static final OptionDeclaration SECRET_KEY =
            OptionDeclaration.text("aws.secret.key", "The key's secret.").required();
    private static final OptionDeclaration TOKEN =
            OptionDeclaration.text("aws.session.token", "The token of a temporary key.");
    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(ACCESS_KEY, SECRET_KEY, TOKEN),
            OptionDeclaration.withoutEffect(
                    "Weir signs with aws.access.key and aws.secret.key alone",
                    "credential.provider.class",
                    "credential.provider"));

    private final Options options;
    private final String region;

    Signer(Options options, String region) {
        for (OptionDeclaration key : List.of(ACCESS_KEY, SECRET_KEY, TOKEN)) {
            options.find(key)
                    .filter(option -> !option.value().matches("[!-~]++"))
                    .ifPresent(option -> {
                        throw option.span()
                                .error("option '" + key.name() + "' must be ASCII, with no space or line break");
                    });
        }
        this.options = options;
        this.region = region;
    }

    /** All the request's headers. It hashes the body, so it is not for an event loop. */
    MultiMap sign(Bucket.Change change) throws NoSuchAlgorithmException, MalformedURLException {
        String hash =
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(change.body()));
        String query = change.url().getQuery();
        Map<String, String> headers = new HashMap<>(change.headers());
        headers.put("x-amz-content-sha256", hash);
        // Amazon asks for this with settings, and with objects of a bucket that locks them.
        headers.put(
                "Content-MD5",
                Base64.getEncoder()
                        .encodeToString(MessageDigest.getInstance("MD5").digest(change.body())));
        options.find(TOKEN).ifPresent(token -> headers.put("x-amz-security-token", token.value()));
        // This adds the host and the date to the headers.
        String authorization = AwsSignatureVersion4.computeSignatureForAuthorizationHeader(
                change.url().toURL(),
                "PUT",
                "s3",
                region,
                Clock.DEFAULT,
                headers,
                query == null ? Map.of() : Map.of(query, ""),
                hash,
                options.text(ACCESS_KEY),
                options.text(SECRET_KEY));
        return MultiMap.caseInsensitiveMultiMap().addAll(headers).add("Authorization", authorization);
    }
}
