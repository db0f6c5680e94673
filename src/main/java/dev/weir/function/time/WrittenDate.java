package dev.weir.function.time;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.function.common.Prepared;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Two arguments of a call: a date as text, and its format, which may be left out. */
final class WrittenDate {
    /** Tried in turn where no format is given. Dates are written in the first. */
    private static final List<String> USUAL =
            List.of("yyyy-MM-dd HH:mm:ss.SSS", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-dd", "HH:mm:ss.SSS", "HH:mm:ss");

    private final int dateIndex;
    private final int formatIndex;
    private final Prepared<List<DatePattern>> given;
    private final List<DatePattern> usual;

    WrittenDate(Arguments arguments, int dateIndex, int formatIndex) {
        this(arguments, dateIndex, formatIndex, Locale.US);
    }

    WrittenDate(Arguments arguments, int dateIndex, int formatIndex, Locale locale) {
        this.dateIndex = dateIndex;
        this.formatIndex = formatIndex;
        this.given = Prepared.ofText(arguments, formatIndex, pattern -> List.of(new DatePattern(pattern, locale)));
        this.usual = formatIndex < arguments.size()
                ? List.of()
                : USUAL.stream()
                        .map(pattern -> new DatePattern(pattern, locale))
                        .toList();
    }

    ZonedDateTime read(Object[] values) {
        List<DatePattern> patterns = patterns(values);
        for (DatePattern pattern : patterns) {
            Optional<ZonedDateTime> time = pattern.read((String) values[dateIndex]);
            if (time.isPresent()) {
                return time.get();
            }
        }
        throw new EventException(Values.describe(values[dateIndex]) + " is not a date of the form " + patterns.get(0));
    }

    String write(Object[] values, ZonedDateTime time) {
        return patterns(values).get(0).write(time);
    }

    private List<DatePattern> patterns(Object[] values) {
        return usual.isEmpty() ? given.from(values[formatIndex]) : usual;
    }
}
