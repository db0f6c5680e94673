package dev.weir.store;

import io.smallrye.mutiny.CompositeException;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.Function;

/** Runs statements one after another. */
public final class Series {
    private Series() {}

    /**
     * Sends statements on one connection, in order, and none waits for the answer to the last. Each must be a single
     * statement of a transaction. It fails as the first did that failed.
     */
    public static Uni<Void> together(List<Uni<?>> statements) {
        return Uni.combine()
                .all()
                .unis(statements)
                .collectFailures()
                .discardItems()
                .onFailure(CompositeException.class)
                .transform(failures -> failures.getCauses().get(0));
    }

    /** Starts each item's step when the last one has ended, and stops at a failure. */
    public static <T> Uni<Void> inTurn(Iterable<T> items, Function<T, Uni<?>> step) {
        return Multi.createFrom()
                .iterable(items)
                .onItem()
                .transformToUniAndConcatenate(step::apply)
                .onItem()
                .ignoreAsUni();
    }
}
