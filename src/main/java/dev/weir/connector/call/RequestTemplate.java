package dev.weir.connector.call;

import dev.weir.connector.http.BasicAuth;
import dev.weir.connector.http.CloudEventTemplate;
import dev.weir.connector.http.HeaderTemplates;
import dev.weir.connector.sink.Sink;
import dev.weir.format.Message;
import dev.weir.format.MessageWriter;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes the request for each event of a sink. */
final class RequestTemplate {
    static final String USER_AGENT = "Weir";

    static final OptionDeclaration URL = OptionDeclaration.text(
                    "publisher.url",
                    "Where to send. It may hold `{{attribute}}` placeholders. `${K_SINK}` is the address that a Knative SinkBinding gives.")
            .required();
    private static final OptionDeclaration METHOD = OptionDeclaration.choice(
            "method", "The HTTP method. GET and HEAD send no body.", "POST", "PUT", "PATCH", "DELETE", "GET", "HEAD");
    private static final OptionDeclaration HEADERS = OptionDeclaration.text(
                    "headers", "`'Name:value','Name:value'`. Values may hold placeholders.")
            .orElse("");
    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(URL, METHOD, HEADERS), BasicAuth.OPTIONS, CloudEventTemplate.OPTIONS, WebhookSigner.OPTIONS);

    private static final Pattern CONTEXT_HEADER =
            Pattern.compile("(?i)(^|')\\s*ce-(specversion|id|source|type|time)\\s*:");

    private final MessageWriter writer;
    private final UrlTemplate url;
    private final HeaderTemplates headers;
    private final Optional<String> credentials;
    private final HttpMethod method;
    private final boolean hasBody;
    private final Optional<CloudEventTemplate> cloudEvent;
    private final Optional<WebhookSigner> signer;

    RequestTemplate(Sink.Setting setting, Optional<SinkBinding> binding) {
        Options options = setting.options();
        this.writer = setting.writer();
        this.url = new UrlTemplate(options.get(URL), setting.stream().attributes());
        this.headers =
                new HeaderTemplates(options.get(HEADERS), setting.stream().attributes());
        this.credentials = BasicAuth.credentials(options);
        this.method = HttpMethod.valueOf(options.text(METHOD));
        this.hasBody = !writer.writesQuery() && !method.equals(HttpMethod.GET) && !method.equals(HttpMethod.HEAD);
        this.cloudEvent = binding.map(bound -> CloudEventTemplate.always(
                        setting.worker(), setting.stream(), options, hasBody, bound.extensions()))
                .or(() -> CloudEventTemplate.of(setting.worker(), setting.stream(), options, hasBody));
        if (binding.isPresent() && CONTEXT_HEADER.matcher(options.text(HEADERS)).find()) {
            throw options.get(HEADERS)
                    .span()
                    .error(
                            "Weir sets the id, source, type, time and version of a CloudEvent for K_SINK",
                            "use cloudevents.type and cloudevents.source");
        }
        this.signer = WebhookSigner.of(options, hasBody);
    }

    /** Throws {@link EventException} if the event cannot be sent. */
    Request render(Sink.Delivery delivery) {
        @Nullable Object[] values = delivery.values();
        URI target = writer.writesQuery() ? url.render(values, writer.write(values)) : url.render(values);
        MultiMap all = headers(delivery);
        byte[] data = hasBody ? writer.bytes(values) : new byte[0];
        byte[] body = cloudEvent
                .map(event ->
                        event.wrap(values, delivery.key().toString(), delivery.time(), all, data, !writer.isText(data)))
                .orElse(data);
        signer.ifPresent(present -> present.sign(delivery.key(), body, all));
        return new Request(method, target, all, hasBody ? Buffer.buffer(body) : null);
    }

    private MultiMap headers(Sink.Delivery delivery) {
        MultiMap all = MultiMap.caseInsensitiveMultiMap();
        headers.render(delivery.values(), all::add);
        BiConsumer<String, String> unlessGiven = (name, value) -> {
            if (!all.contains(name)) {
                all.add(name, value);
            }
        };
        unlessGiven.accept("Idempotency-Key", delivery.key().toString());
        unlessGiven.accept("User-Agent", USER_AGENT);
        credentials.ifPresent(encoded -> unlessGiven.accept(Request.AUTHORIZATION, "Basic " + encoded));
        if (hasBody) {
            unlessGiven.accept(Message.CONTENT_TYPE, writer.contentType());
        }
        return all;
    }
}
