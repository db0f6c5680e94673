package dev.weir.function.sentiment;

import static dev.weir.function.Examples.gives;

import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class SentimentFunctionsTest {
    /** The lexicon has good 1.9, bad -2.5, love 3.2, hate -2.7 and :) 2.0, which scale to 2, -3, 4, -3 and 3. */
    @TestFactory
    List<DynamicTest> sumsTheRatingsOfWordsAndEmoticons() {
        return List.of(
                gives("sentiment:getRate('George is a good person')", 2),
                gives("sentiment:getRate('BAD, bad... and Bad!')", -9),
                gives("sentiment:getRate('love/hate :)')", 4),
                gives("sentiment:getRate(\"it won't ship\") == sentiment:getRate('ship')", true),
                gives("sentiment:getRate('room 143')", 0),
                gives("sentiment:getRate('')", 0),
                gives("sentiment:getRate(str:repeat('İ', 1000000))", 0),
                gives("sentiment:getRate(noString)", null));
    }
}
