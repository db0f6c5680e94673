package dev.weir.store.catalog;

import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.impl.VertxInternal;
import jakarta.inject.Singleton;
import java.util.function.Function;
import org.hibernate.reactive.mutiny.Mutiny;

/** Lets any thread use Hibernate Reactive, which wants each session on an event-loop context of its own. */
@Singleton
class Sessions {
    private final Mutiny.SessionFactory factory;
    private final Context eventLoop;

    Sessions(Mutiny.SessionFactory factory, Vertx vertx) {
        this.factory = factory;
        this.eventLoop = ((VertxInternal) vertx).createEventLoopContext();
    }

    <T> Uni<T> inTransaction(Function<Mutiny.Session, Uni<T>> work) {
        return Uni.createFrom().deferred(() -> factory.withTransaction(work)).runSubscriptionOn(task -> {
            Context own = VertxContext.createNewDuplicatedContext(eventLoop);
            VertxContextSafetyToggle.setContextSafe(own, true);
            own.runOnContext(unused -> task.run());
        });
    }
}
