package dev.weir.connector.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.testing.Run;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignatureCheckTest {
    private static final long SENT = 1_700_000_000;

    /** The secret whsec_c2VjcmV0 is "secret" to Standard Webhooks, and itself to all others. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'github'   | ``               | X-Hub-Signature-256: sha256=HEX
            'shopify'  | ``               | X-Shopify-Hmac-Sha256: B64
            'stripe'   | 1700000000.      | Stripe-Signature: t=1700000000,v1=00,v1=HEX,v0=zz
            'slack'    | v0:1700000000:   | X-Slack-Signature: v0=HEX; X-Slack-Request-Timestamp: 1700000000
            'standard' | m1.1700000000.   | webhook-id: m1; webhook-timestamp: 1700000000; webhook-signature: v1a,x v1,! v1,B64
            'standard' | m1.1700000000.   | svix-id: m1; svix-timestamp: 1700000000; svix-signature: v1,B64
            'hmac', signature.header='S', signature.prefix='HMAC ', signature.encoding='base64' | `` | S: HMAC B64
            'hmac', signature.header='S', signature.timestamp.header='T' | 1700000000. | S: HEX; T: 1700000000
            """)
    void onlyAFreshSignatureOfTheSameBytesPasses(String scheme, String before, String written) throws Exception {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(
                (scheme.equals("'standard'") ? "secret" : "whsec_c2VjcmV0").getBytes(UTF_8), "HmacSHA256"));
        byte[] signature = mac.doFinal((before + "{\"é\": 1}").getBytes(UTF_8));
        Map<String, String> headers = new HashMap<>();
        for (String header : written.split("; ", -1)) {
            headers.put(
                    header.split(": ", -1)[0],
                    header.split(": ", -1)[1]
                            .replace("HEX", HexFormat.of().formatHex(signature))
                            .replace("B64", Base64.getEncoder().encodeToString(signature)));
        }
        SignatureCheck check = check(scheme, "b2xk, whsec_c2VjcmV0");

        assertThatNoException().isThrownBy(() -> verify(check, headers, "{\"é\": 1}", SENT + 300));
        assertThatThrownBy(() -> verify(check, headers, "{\"é\":1}", SENT)).hasMessageContaining("does not match");
        assertThatThrownBy(() -> verify(check(scheme, "b2xk"), headers, "{\"é\": 1}", SENT))
                .hasMessageContaining("does not match");
        assertThatThrownBy(() -> verify(check, Map.of(), "{\"é\": 1}", SENT)).hasMessageEndingWith("is missing");
        for (long now : before.isEmpty() ? new long[0] : new long[] {SENT + 301, SENT - 301}) {
            assertThatThrownBy(() -> verify(check, headers, "{\"é\": 1}", now))
                    .hasMessageContaining("not within 300 seconds");
        }
    }

    private static SignatureCheck check(String scheme, String secret) {
        return Run.compile("CREATE SOURCE S WITH (type='http', signature=" + scheme + ", signature.secret='" + secret
                        + "') (n int)")
                .intakes()
                .get(0)
                .source()
                .signature()
                .orElseThrow();
    }

    private static void verify(SignatureCheck check, Map<String, String> headers, String body, long now) {
        check.verify(
                name -> Optional.ofNullable(headers.get(name)),
                List.of(body.getBytes(UTF_8)),
                Instant.ofEpochSecond(now));
    }
}
