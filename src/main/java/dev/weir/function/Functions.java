package dev.weir.function;

import dev.weir.engine.library.Library;
import dev.weir.engine.window.Windows;
import dev.weir.function.anonymizer.AnonymizerFunctions;
import dev.weir.function.collection.ListFunctions;
import dev.weir.function.collection.MapFunctions;
import dev.weir.function.context.CacheFunctions;
import dev.weir.function.context.ContextFunctions;
import dev.weir.function.core.CoreAggregates;
import dev.weir.function.core.CoreFunctions;
import dev.weir.function.core.PolarCoordinates;
import dev.weir.function.geo.GeoFunctions;
import dev.weir.function.json.JsonFunctions;
import dev.weir.function.math.MathFunctions;
import dev.weir.function.regex.RegexFunctions;
import dev.weir.function.reorder.ReorderFunctions;
import dev.weir.function.script.Scripts;
import dev.weir.function.sentiment.SentimentFunctions;
import dev.weir.function.streamingml.LearningFunctions;
import dev.weir.function.text.TextFunctions;
import dev.weir.function.time.TimeFunctions;
import dev.weir.function.unique.UniqueFunctions;
import dev.weir.function.unit.UnitFunctions;
import java.util.List;
import java.util.stream.Stream;

/** Every function and window of Stream QL. */
public final class Functions {
    public static final Library LIBRARY = new Library(
            Stream.of(
                            Windows.ALL,
                            CoreFunctions.ALL,
                            CoreAggregates.ALL,
                            PolarCoordinates.ALL,
                            TextFunctions.ALL,
                            RegexFunctions.ALL,
                            MathFunctions.ALL,
                            UnitFunctions.ALL,
                            TimeFunctions.ALL,
                            JsonFunctions.ALL,
                            ListFunctions.ALL,
                            MapFunctions.ALL,
                            GeoFunctions.ALL,
                            UniqueFunctions.ALL,
                            ReorderFunctions.ALL,
                            LearningFunctions.ALL,
                            SentimentFunctions.ALL,
                            AnonymizerFunctions.ALL,
                            CacheFunctions.ALL,
                            ContextFunctions.ALL,
                            Scripts.ALL)
                    .flatMap(List::stream)
                    .toList(),
            Scripts::function);

    private Functions() {}
}
