package dev.weir.connector.s3;

import dev.weir.connector.call.Outbound;
import dev.weir.connector.http.Combinations;
import dev.weir.connector.sink.Sink;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.impl.VertxInternal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The sink {@code s3}. */
public final class S3Sink implements Sink {
    private static final OptionDeclaration FLUSH_SIZE = OptionDeclaration.count(
            "flush.size",
            1,
            "How many events an object may hold, up to " + MOST_PARALLELISM + ". So many are waited for.");
    private static final OptionDeclaration FLUSH_INTERVAL = OptionDeclaration.duration(
            "flush.interval", "How long an event waits for the others. The default is 10 seconds.");
    private static final OptionDeclaration ATTEMPTS =
            OptionDeclaration.count("retry.attempts", 100, "How often to try an object before giving its events up.");
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "s3",
            List.of(),
            "Puts events into objects, under names that a retry repeats.",
            OptionDeclaration.all(
                    Bucket.OPTIONS,
                    Signer.OPTIONS,
                    ObjectTemplate.OPTIONS,
                    List.of(FLUSH_SIZE, FLUSH_INTERVAL, ATTEMPTS),
                    Outbound.HTTP_OPTIONS));

    private static final long USUAL_INTERVAL = 10_000;

    private final Options options;
    private final int size;
    private final Bucket bucket;
    private final Signer signer;
    private final ObjectTemplate objects;
    private final Function<Context, Outbound.Client> clients;

    /** @param environment the service's settings, such as {@code WEIR_EGRESS_DENY} */
    public S3Sink(Setting setting, Map<String, String> environment) {
        this.options = setting.options();
        this.size = Math.min(options.count(FLUSH_SIZE), MOST_PARALLELISM);
        this.bucket = new Bucket(options);
        this.signer = new Signer(options, bucket.region());
        this.objects = new ObjectTemplate(setting, size);
        this.clients = new Outbound(options, environment).http(setting.warnings());
        Combinations.warnIf(size == 1, options, FLUSH_INTERVAL, "flush.size is 1", setting.warnings());
        if (size < options.count(FLUSH_SIZE)) {
            setting.warnings()
                    .accept(options.get(FLUSH_SIZE)
                            .span()
                            .warning("an object holds at most " + size + " events", "use that size"));
        }
    }

    @Override
    public int mostAttempts() {
        return options.count(ATTEMPTS);
    }

    @Override
    public Publisher open(Vertx vertx) {
        Context eventLoop = ((VertxInternal) vertx).createEventLoopContext();
        return new Packer(
                eventLoop,
                new Store(eventLoop, clients.apply(eventLoop), bucket, signer),
                objects,
                size,
                Duration.ofMillis(options.duration(FLUSH_INTERVAL).orElse(USUAL_INTERVAL)));
    }
}
