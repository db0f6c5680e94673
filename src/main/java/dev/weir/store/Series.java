package dev.weir.store;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.function.Function;

/** Runs statements one after another. */
public final class Series {
    private Series() {}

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
