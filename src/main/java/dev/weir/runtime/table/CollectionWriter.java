package dev.weir.runtime.table;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Json;
import dev.weir.store.collection.Documents;
import dev.weir.streamql.plan.TablePlan;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Stores the documents of one sink. Like a table, it holds its writes back until the end of the transaction. */
final class CollectionWriter {
    private final String collection;
    private final Documents documents;
    private final Map<Object, Map<?, ?>> keyed = new LinkedHashMap<>();
    private final List<Map<?, ?>> keyless = new ArrayList<>();
    private @Nullable Session session;

    CollectionWriter(String collection, Documents documents) {
        this.collection = collection;
        this.documents = documents;
    }

    void enter(@Nullable Session next) {
        session = next;
        keyed.clear();
        keyless.clear();
    }

    void add(Map<?, ?> document) {
        Object key = document.get(TablePlan.KEY);
        if (key == null) {
            keyless.add(document);
        } else {
            keyed.put(key, document);
        }
        requireNonNull(session).flushIfCareful("collection " + collection, this::flush);
    }

    void flush() {
        send(keyed.values(), documents::replace);
        send(keyless, documents::insert);
    }

    private void send(Collection<Map<?, ?>> held, BiFunction<SqlClient, String, Uni<Void>> statement) {
        if (!held.isEmpty()) {
            String json = Json.text(List.copyOf(held));
            held.clear();
            requireNonNull(session).await(client -> statement.apply(client, json));
        }
    }
}
