package dev.weir.runtime.table;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Json;
import dev.weir.engine.query.OnDemand;
import dev.weir.function.Functions;
import dev.weir.store.Transaction;
import dev.weir.store.collection.Documents;
import dev.weir.store.collection.Documents.Document;
import dev.weir.store.collection.FieldTest;
import dev.weir.store.worker.Checkpoints;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.OnDemandPlan;
import dev.weir.streamql.plan.WorkerPlan;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.mutiny.sqlclient.Pool;
import java.util.List;
import java.util.Map;

/** Runs queries on demand. They need only the database, so any instance can answer. */
public final class OnDemandQueries {
    private static final int PAGE = 2000;

    private OnDemandQueries() {}

    /** The selected rows, or none for a change. It fails with {@link EventException} if a row does. */
    public static Uni<List<Event>> run(
            Pool pool, long id, WorkerPlan worker, Map<String, Documents> collections, OnDemandPlan plan) {
        PostgresTables tables = PostgresTables.of(worker, collections, plan);
        // Its pages must all be of one moment.
        String isolation = plan.change() == null ? "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ;" : "";
        return Transaction.run(
                pool,
                isolation + tables.opening(),
                transaction -> Uni.createFrom()
                        .item(() -> tables.within(transaction, false, () -> {
                            OnDemand query = new OnDemand(
                                    worker, plan, Functions.LIBRARY, tables::table, System.currentTimeMillis());
                            Session session = new Session(transaction, false);
                            Lookup source = plan.table();
                            if (source != null) {
                                feed(query, source, tables.documents(source.table()), session);
                            } else if (plan.window() != null) {
                                query.offerWindow(session.await(client -> Checkpoints.load(client, id)));
                            }
                            return query.finish();
                        }))
                        .runSubscriptionOn(Infrastructure.getDefaultWorkerPool()));
    }

    private static void feed(OnDemand query, Lookup source, Documents documents, Session session) {
        TableDocuments table = new TableDocuments(source.table());
        List<List<FieldTest>> alternatives = source.searches().stream()
                .map(search -> table.tests(search.probe()))
                .toList();
        String arguments = Json.text(source.searches().stream()
                .map(search -> TableDocuments.storable(query.arguments(search)))
                .toList());
        List<Document> page = List.of();
        do {
            long after = page.isEmpty() ? 0 : page.get(page.size() - 1).position();
            page = session.await(client -> documents.page(client, alternatives, arguments, after, PAGE));
        } while (page.stream().allMatch(document -> query.offer(table.values(document))) && page.size() == PAGE);
    }
}
