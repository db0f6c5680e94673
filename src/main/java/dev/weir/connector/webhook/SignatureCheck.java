package dev.weir.connector.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a source tells that a request comes from its sender. It is safe for many threads. */
public final class SignatureCheck {
    private static final OptionDeclaration SCHEME = OptionDeclaration.choice(
            "signature",
            "Whose signature each request must carry. `hmac` is the general form.",
            "none",
            "github",
            "stripe",
            "shopify",
            "slack",
            "standard",
            "hmac");
    private static final OptionDeclaration SECRET = OptionDeclaration.text(
            "signature.secret", "The secret, as `${name}`. To rotate it, give several with commas between them.");
    private static final OptionDeclaration TOLERANCE = OptionDeclaration.duration(
                    "signature.tolerance", "How far a signed timestamp may be from the present.")
            .orElse("300000");
    private static final OptionDeclaration HEADER =
            OptionDeclaration.text("signature.header", "For `hmac`: the header with the signature.");
    private static final OptionDeclaration PREFIX = OptionDeclaration.text(
                    "signature.prefix", "For `hmac`: what stands before the signature, such as `sha256=`.")
            .orElse("");
    private static final OptionDeclaration ALGORITHM = OptionDeclaration.choice(
            "signature.algorithm", "For `hmac`: the hash.", "SHA256", "SHA1", "SHA384", "SHA512");
    private static final OptionDeclaration ENCODING = OptionDeclaration.choice(
            "signature.encoding", "For `hmac`: how the signature is written.", "hex", "base64");
    private static final OptionDeclaration TIMESTAMP = OptionDeclaration.text(
            "signature.timestamp.header",
            "For `hmac`: a header with seconds since 1970, which are signed with a dot before the body.");

    private static final List<OptionDeclaration> GENERAL = List.of(HEADER, PREFIX, ALGORITHM, ENCODING, TIMESTAMP);
    public static final List<OptionDeclaration> OPTIONS =
            OptionDeclaration.all(List.of(SCHEME, SECRET, TOLERANCE), GENERAL);

    /** What a request says of itself: the text signed before the body, its time if that is signed, and its signatures. */
    private record Claim(String before, @Nullable String timestamp, List<String> signatures) {}

    private final String scheme;
    private final Options options;
    private final List<Hmac> keys;

    private SignatureCheck(Options options, Option secret) {
        this.scheme = options.text(SCHEME);
        this.options = options;
        this.keys = Hmac.secrets(secret).stream()
                .map(one -> scheme.equals("standard")
                        ? Hmac.standard(one, secret)
                        : new Hmac(options.text(ALGORITHM), one.getBytes(UTF_8)))
                .toList();
    }

    /** Empty if the options ask for none. Throws {@link InvalidWorkerException} if they are unsound. */
    public static Optional<SignatureCheck> of(Options options, Consumer<Diagnostic> warnings) {
        String scheme = options.text(SCHEME);
        boolean signed = !scheme.equals("none");
        boolean general = scheme.equals("hmac");
        boolean timed = general
                ? options.find(TIMESTAMP).isPresent()
                : Set.of("stripe", "slack", "standard").contains(scheme);
        refuseUnless(signed, options, List.of(SECRET), "say whose signature to check, as in signature='github'");
        refuseUnless(general, options, GENERAL, "it belongs to signature='hmac'");
        refuseUnless(timed, options, List.of(TOLERANCE), "this signature covers no timestamp");
        if (!signed) {
            return Optional.empty();
        }
        Option secret = options.find(SECRET)
                .orElseThrow(() -> options.span()
                        .error("a signature needs the option 'signature.secret'", "add signature.secret='${name}'"));
        if (general && options.find(HEADER).isEmpty()) {
            throw options.span()
                    .error(
                            "signature='hmac' needs the option 'signature.header'",
                            "name the header with the signature");
        }
        if (secret.value().equals(secret.written())) {
            warnings.accept(secret.span()
                    .warning(
                            "whoever can read the worker can read this secret",
                            "write '${name}', and set WEIR_VAR_name"));
        }
        return Optional.of(new SignatureCheck(options, secret));
    }

    private static void refuseUnless(
            boolean applies, Options options, List<OptionDeclaration> declarations, String advice) {
        for (OptionDeclaration declaration : declarations) {
            Option given = options.given().get(declaration.name());
            if (given != null && !applies) {
                throw given.span().error("option '" + declaration.name() + "' does not apply here", advice);
            }
        }
    }

    /**
     * Throws {@link ForgeryException} unless the headers hold a fresh signature of the body.
     *
     * @param bodies the forms of the body that the sender may have signed
     */
    public void verify(Function<String, Optional<String>> headers, List<byte[]> bodies, Instant now) {
        Claim claim = claim(headers);
        List<byte[]> claimed =
                claim.signatures().stream().flatMap(this::decoded).toList();
        boolean genuine = keys.stream()
                .flatMap(key -> bodies.stream().map(body -> key.sign(claim.before(), body)))
                .anyMatch(right -> claimed.stream().anyMatch(signature -> MessageDigest.isEqual(right, signature)));
        if (!genuine) {
            throw new ForgeryException("the signature does not match the body and the secret");
        }
        String timestamp = claim.timestamp();
        long tolerance = options.duration(TOLERANCE).orElseThrow();
        if (timestamp != null
                && (!timestamp.matches("\\d{1,12}")
                        || Math.abs(now.getEpochSecond() - Long.parseLong(timestamp)) * 1000 > tolerance)) {
            throw new ForgeryException(
                    "the signed timestamp is not within " + tolerance / 1000 + " seconds of the present");
        }
    }

    private Claim claim(Function<String, Optional<String>> headers) {
        UnaryOperator<String> header = name -> headers.apply(name)
                // Svix, which the standard comes from, has its own names for the same headers.
                .or(() -> headers.apply(name.replaceFirst("^webhook-", "svix-")))
                .orElseThrow(() -> new ForgeryException("the header " + name + " is missing"));
        return switch (scheme) {
            case "github" -> new Claim("", null, after("sha256=", header.apply("X-Hub-Signature-256"), ","));
            case "shopify" -> new Claim("", null, List.of(header.apply("X-Shopify-Hmac-Sha256")));
            case "stripe" -> {
                String items = header.apply("Stripe-Signature");
                String time = String.join(",", after("t=", items, ","));
                yield new Claim(time + ".", time, after("v1=", items, ","));
            }
            case "slack" -> {
                String time = header.apply("X-Slack-Request-Timestamp");
                yield new Claim("v0:" + time + ":", time, after("v0=", header.apply("X-Slack-Signature"), ","));
            }
            case "standard" -> {
                String time = header.apply("webhook-timestamp");
                yield new Claim(
                        header.apply("webhook-id") + "." + time + ".",
                        time,
                        after("v1,", header.apply("webhook-signature"), " "));
            }
            default -> {
                String time =
                        options.find(TIMESTAMP).map(Option::value).map(header).orElse(null);
                yield new Claim(
                        time == null ? "" : time + ".",
                        time,
                        after(
                                options.text(PREFIX),
                                header.apply(options.text(HEADER)),
                                options.text(PREFIX).matches(".*[, ].*") ? "\n" : "[, ]"));
            }
        };
    }

    /** The rest of each item that starts with the prefix. */
    private static List<String> after(String prefix, String items, String separator) {
        return Stream.of(items.split(separator, -1))
                .map(String::strip)
                .filter(item -> item.startsWith(prefix))
                .map(item -> item.substring(prefix.length()))
                .toList();
    }

    private Stream<byte[]> decoded(String signature) {
        boolean base64 = scheme.equals("shopify")
                || scheme.equals("standard")
                || options.text(ENCODING).equals("base64");
        try {
            return Stream.of(
                    base64
                            ? Base64.getDecoder().decode(signature)
                            : HexFormat.of().parseHex(signature));
        } catch (IllegalArgumentException malformed) {
            return Stream.empty();
        }
    }

    /** The id that Stripe and Slack put in the body, and repeat when they retry. */
    public Optional<String> deliveryId(byte[] body) {
        return switch (scheme) {
            case "stripe" -> text(fields(body), "id");
            case "slack" -> text(fields(body), "event_id");
            default -> Optional.empty();
        };
    }

    /** What Slack wants to hear back when it checks a new URL. Such a request holds no event. */
    public Optional<String> challenge(byte[] body) {
        Map<?, ?> fields = scheme.equals("slack") ? fields(body) : Map.of();
        return "url_verification".equals(fields.get("type")) ? text(fields, "challenge") : Optional.empty();
    }

    /** None for a body that is no JSON object, as Slack's commands are not. The source's format judges it. */
    private static Map<?, ?> fields(byte[] body) {
        try {
            List<@Nullable Object> values = Json.parseAll(body);
            return values.size() == 1 && values.get(0) instanceof Map<?, ?> fields ? fields : Map.of();
        } catch (EventException notJson) {
            return Map.of();
        }
    }

    private static Optional<String> text(Map<?, ?> fields, String name) {
        return fields.get(name) instanceof String text ? Optional.of(text) : Optional.empty();
    }
}
