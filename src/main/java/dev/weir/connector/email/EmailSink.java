package dev.weir.connector.email;

import dev.weir.connector.call.Outbound;
import dev.weir.connector.sink.Sink;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.impl.VertxInternal;
import java.util.List;
import java.util.Map;

/** The sink {@code email}. */
public final class EmailSink implements Sink {
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "email",
            List.of(),
            "Sends each event as an email, at least once, with a `Message-ID` that retries repeat.",
            OptionDeclaration.all(MailTemplate.OPTIONS, MailServer.OPTIONS, List.of(ATTEMPTS)));

    private final MailTemplate mails;
    private final MailServer server;
    private final Outbound outbound;
    private final int attempts;

    /** @param environment the service's settings, such as {@code WEIR_EGRESS_DENY} */
    public EmailSink(Setting setting, Map<String, String> environment) {
        this.mails = new MailTemplate(setting);
        this.server = new MailServer(setting.options(), setting.warnings());
        this.outbound = new Outbound(setting.options(), environment);
        this.attempts = setting.options().count(ATTEMPTS);
    }

    @Override
    public int parallelism() {
        return server.connections();
    }

    @Override
    public int mostAttempts() {
        return attempts;
    }

    @Override
    public Publisher open(Vertx vertx) {
        Context eventLoop = ((VertxInternal) vertx).createEventLoopContext();
        Mailer mailer = new Mailer(eventLoop, server, outbound);
        return new Publisher() {
            @Override
            public Uni<List<Answer>> publish(Delivery delivery) {
                return Uni.createFrom()
                        .completionStage(() -> mailer.send(mails.render(delivery))
                                .map(List.<Answer>of())
                                .toCompletionStage())
                        .runSubscriptionOn(task -> eventLoop.runOnContext(unused -> task.run()));
            }

            @Override
            public void close() {
                eventLoop.runOnContext(unused -> mailer.close());
            }
        };
    }
}
