package dev.weir.connector.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.call.Outbound;
import dev.weir.connector.http.Combinations;
import dev.weir.format.HttpText;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where a bucket is, and how it is made if it is not there. */
final class Bucket {
    private static final String FIRST_REGION = "us-east-1";
    private static final String NAMESPACE = " xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\"";

    private static final OptionDeclaration NAME = OptionDeclaration.text(
                    "bucket.name", "The bucket. It is made if it is not there.")
            .required();
    private static final OptionDeclaration REGION =
            OptionDeclaration.text("aws.region", "The bucket's region.").orElse(FIRST_REGION);
    private static final OptionDeclaration ENDPOINT = OptionDeclaration.text(
            "endpoint.url",
            "The URL of a compatible store, to which the bucket's name is added. The default is Amazon's.");
    private static final OptionDeclaration ACL = Combinations.optionalChoice(
            "bucket.acl",
            "The canned access list of a bucket that the sink makes.",
            "private",
            "public-read",
            "public-read-write",
            "authenticated-read");
    private static final OptionDeclaration VERSIONING = OptionDeclaration.flag(
            "versioning.enabled", false, "Whether to turn the bucket's versioning on. It is never turned off.");
    static final List<OptionDeclaration> OPTIONS = List.of(NAME, REGION, ENDPOINT, ACL, VERSIONING);

    /** A PUT. Its query, if it has one, is a single word. */
    record Change(URI url, Map<String, String> headers, byte[] body) {}

    private final Options options;
    private final String url;

    Bucket(Options options) {
        Option name = options.get(NAME);
        Option region = options.get(REGION);
        if (!name.value().matches("[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]")) {
            throw name.span()
                    .error(
                            "'" + name + "' cannot be a bucket's name",
                            "use 3 to 63 small letters, digits, dots and dashes");
        }
        if (!region.value().matches("[A-Za-z0-9-]{1,40}")) {
            throw region.span().error("'" + region + "' is not a region", "write one such as eu-west-1");
        }
        this.options = options;
        this.url = options.find(ENDPOINT)
                .map(endpoint -> compatible(endpoint) + "/" + name.value())
                .orElseGet(() -> amazon(name.value(), region.value()));
    }

    private static String compatible(Option endpoint) {
        return Outbound.url(endpoint.value())
                .filter(url -> url.getHost() != null && url.getRawQuery() == null && url.getRawFragment() == null)
                .map(url -> url.toString().replaceFirst("/++$", ""))
                .orElseThrow(
                        () -> endpoint.span()
                                .error(
                                        "'" + endpoint + "' is not the URL of a store",
                                        "write one such as http://localhost:9000, with no user or query, and no _ in the host"));
    }

    /** Amazon's certificates do not cover a host that starts with a dotted name. */
    private static String amazon(String name, String region) {
        String service = "s3." + region + ".amazonaws.com" + (region.startsWith("cn-") ? ".cn" : "");
        return "https://" + (name.contains(".") ? service + "/" + name : name + "." + service);
    }

    String region() {
        return options.text(REGION);
    }

    Change put(ObjectTemplate.Content object) {
        // The signature is of the strict encoding, which differs from a form's in these two.
        String path = HttpText.percentEncoded(object.name())
                .replace("*", "%2A")
                .replace("%7E", "~")
                .replace("%2F", "/");
        return new Change(URI.create(url + "/" + path), object.headers(), object.body());
    }

    Change create() {
        String where = region().equals(FIRST_REGION)
                ? ""
                : "<CreateBucketConfiguration" + NAMESPACE + "><LocationConstraint>" + region()
                        + "</LocationConstraint></CreateBucketConfiguration>";
        return ofBucket(
                "",
                options.find(ACL).map(acl -> Map.of("x-amz-acl", acl.value())).orElse(Map.of()),
                where);
    }

    Optional<Change> enableVersioning() {
        String enabled = "<VersioningConfiguration" + NAMESPACE + "><Status>Enabled</Status></VersioningConfiguration>";
        return options.flag(VERSIONING) ? Optional.of(ofBucket("?versioning", Map.of(), enabled)) : Optional.empty();
    }

    private Change ofBucket(String query, Map<String, String> headers, String xml) {
        String root = URI.create(url).getRawPath().isEmpty() ? "/" : "";
        return new Change(URI.create(url + root + query), headers, xml.getBytes(UTF_8));
    }
}
