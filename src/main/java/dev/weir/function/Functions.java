package dev.weir.function;

import dev.weir.engine.library.Library;
import dev.weir.engine.window.Windows;
import dev.weir.function.core.CoreAggregates;
import dev.weir.function.core.CoreFunctions;
import java.util.List;
import java.util.stream.Stream;

/** Every function and window of Stream QL. */
public final class Functions {
    public static final Library LIBRARY = new Library(Stream.of(CoreFunctions.ALL, CoreAggregates.ALL, Windows.ALL)
            .flatMap(List::stream)
            .toList());

    private Functions() {}
}
