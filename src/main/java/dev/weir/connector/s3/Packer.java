package dev.weir.connector.s3;

import dev.weir.connector.sink.Bundler;
import dev.weir.connector.sink.Sink.Answer;
import dev.weir.connector.sink.Sink.Delivery;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Divides the events of a flush into objects: by where they go, and then in order. The same events make the same objects. */
final class Packer implements Bundler {
    private record Kept(ObjectTemplate.Part part, CompletableFuture<List<Answer>> outcome) {}

    private final Context eventLoop;
    private final Store store;
    private final ObjectTemplate objects;
    private final int size;
    private final Duration patience;
    private final Map<ObjectTemplate.Place, List<Kept>> kept = new LinkedHashMap<>();

    Packer(Context eventLoop, Store store, ObjectTemplate objects, int size, Duration patience) {
        this.eventLoop = eventLoop;
        this.store = store;
        this.objects = objects;
        this.size = size;
        this.patience = patience;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Duration patience() {
        return patience;
    }

    @Override
    public Uni<List<Answer>> publish(Delivery delivery) {
        return Uni.createFrom().completionStage(() -> {
            Kept event = new Kept(objects.part(delivery), new CompletableFuture<>());
            kept.computeIfAbsent(objects.place(delivery), place -> new ArrayList<>())
                    .add(event);
            return event.outcome();
        });
    }

    @Override
    public void flush() {
        kept.forEach((place, events) -> {
            for (int start = 0; start < events.size(); start += size) {
                List<Kept> together = events.subList(start, Math.min(start + size, events.size()));
                eventLoop.runOnContext(unused -> put(place, together));
            }
        });
        kept.clear();
    }

    private void put(ObjectTemplate.Place place, List<Kept> events) {
        Future.succeededFuture(events.stream().map(Kept::part).toList())
                .compose(parts -> store.put(objects.object(place, parts)))
                .onSuccess(unused -> events.forEach(event -> event.outcome().complete(List.of())))
                .onFailure(failure -> events.forEach(event -> event.outcome().completeExceptionally(failure)));
    }

    @Override
    public void close() {
        eventLoop.runOnContext(unused -> store.close());
    }
}
