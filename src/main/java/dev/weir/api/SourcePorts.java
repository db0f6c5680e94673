package dev.weir.api;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.http.OwnPort;
import dev.weir.runtime.Directory;
import dev.weir.runtime.Settings;
import dev.weir.runtime.Supervisor;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.ext.web.Router;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Keeps a server on each port that an active source names. Such a server has the sources that name it, and nothing else. */
@Singleton
class SourcePorts {
    private static final Logger LOG = Logger.getLogger(SourcePorts.class);

    private final Vertx vertx;
    private final SourceRoute route;
    private final int mainPort;
    private final Map<OwnPort, HttpServer> servers = new ConcurrentHashMap<>();
    private final Set<OwnPort> reported = ConcurrentHashMap.newKeySet();

    SourcePorts(Vertx vertx, SourceRoute route, @ConfigProperty(name = "quarkus.http.port") int mainPort) {
        this.vertx = vertx;
        this.route = route;
        this.mainPort = mainPort;
    }

    /** It runs before the first worker is deployed. */
    void register(@Observes @Priority(1) StartupEvent event, Supervisor supervisor, Settings settings) {
        if (settings.sourcePorts()) {
            supervisor.follow(this::follow);
        }
    }

    private Uni<Void> follow(Directory directory) {
        Collection<OwnPort> wanted =
                directory.ports().stream().filter(own -> own.port() != mainPort).toList();
        reported.retainAll(wanted);
        List<Future<Void>> closings = Set.copyOf(servers.keySet()).stream()
                .filter(own -> !wanted.contains(own))
                .map(own -> requireNonNull(servers.remove(own)).close())
                .toList();
        return Uni.createFrom()
                .completionStage(Future.join(closings)
                        .otherwiseEmpty()
                        .compose(unused -> Future.join(wanted.stream()
                                .filter(own -> !servers.containsKey(own))
                                .map(this::open)
                                .toList()))
                        .<Void>mapEmpty()
                        .toCompletionStage());
    }

    /** A port that is busy is tried again at the next look. */
    private Future<HttpServer> open(OwnPort own) {
        Router router = Router.router(vertx);
        router.route()
                .handler(context -> route.handle(context, Optional.of(own)))
                .failureHandler(SourceRoute::handleFailure);
        return Future.succeededFuture()
                .compose(unused -> vertx.createHttpServer(
                                own.serverOptions().setIdleTimeout(30).setIdleTimeoutUnit(TimeUnit.MINUTES))
                        .requestHandler(router)
                        .listen())
                .onSuccess(server -> servers.put(own, server))
                .onFailure(failure -> {
                    if (reported.add(own)) {
                        LOG.errorf(
                                "Cannot listen on %s:%d for a source, and will try again: %s",
                                own.host(), own.port(), failure.getMessage());
                    }
                })
                .otherwiseEmpty();
    }
}
