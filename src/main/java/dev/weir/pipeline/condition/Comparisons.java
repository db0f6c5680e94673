package dev.weir.pipeline.condition;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.function.regex.Regex;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Written;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operators of conditions. */
final class Comparisons {
    static final List<String> OF_TEXT = List.of(
            "equals",
            "equals_cs",
            "contains",
            "contains_cs",
            "prefix",
            "prefix_cs",
            "suffix",
            "suffix_cs",
            "regexp_partial",
            "regexp_exact",
            "enum");

    static final List<String> OF_NUMBERS = List.of("equals", "greater_than", "less_than");

    private static final List<String> OF_METADATA = Stream.concat(
                    OF_TEXT.stream(), Stream.of("exists", "has_prefix", "greater_than", "less_than"))
            .toList();

    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,1000}(?:\\.\\d{1,1000})?(?:[eE][+-]?\\d{1,4})?");

    private Comparisons() {}

    static Predicate<String> ofText(String operator, Written argument) {
        if (operator.equals("enum")) {
            return Set.copyOf(argument.items().stream().map(Written::text).toList())::contains;
        }
        if (operator.startsWith("regexp")) {
            Regex regex = argument.parsed(Comparisons::regex, Regex.constant(""), "write a regular expression");
            return operator.equals("regexp_exact") ? regex::matches : text -> regex.occursIn(text, 0);
        }
        UnaryOperator<String> fold = operator.endsWith("_cs") ? text -> text : text -> text.toUpperCase(Locale.ROOT);
        BiPredicate<String, String> test = switch (operator.replace("_cs", "")) {
            case "contains" -> String::contains;
            case "prefix" -> String::startsWith;
            case "suffix" -> String::endsWith;
            default -> String::equals;
        };
        String wanted = fold.apply(argument.text());
        return text -> test.test(fold.apply(text), wanted);
    }

    private static Optional<Regex> regex(String pattern) {
        try {
            return Optional.of(Regex.constant(pattern));
        } catch (EventException malformed) {
            return Optional.empty();
        }
    }

    /** Text that is no number passes none of them. */
    static Predicate<String> ofNumber(String operator, Written argument) {
        BigDecimal wanted = argument.parsed(Comparisons::number, BigDecimal.ZERO, "write a number");
        int sign = operator.equals("equals") ? 0 : operator.equals("greater_than") ? 1 : -1;
        return text ->
                number(text).filter(number -> number.compareTo(wanted) == sign).isPresent();
    }

    private static Optional<BigDecimal> number(String text) {
        return Optional.of(text.strip()).filter(NUMBER.asMatchPredicate()).map(BigDecimal::new);
    }

    /** A test of a value that is there. */
    static Predicate<String> ofMetadata(Fields fields) {
        String operator = fields.or("operator", "equals_cs").choice(OF_METADATA);
        if (operator.equals("exists")) {
            fields.warnOf("arg", "the operator exists takes none");
            return value -> true;
        }
        Written argument = fields.get("arg");
        if (operator.equals("has_prefix")) {
            List<String> prefixes = (argument.isArray() ? argument.items() : List.of(argument))
                    .stream().map(Written::text).toList();
            return value -> prefixes.stream().anyMatch(value::startsWith);
        }
        return OF_TEXT.contains(operator) ? ofText(operator, argument) : ofNumber(operator, argument);
    }

    /** Whether two JSON values are equal, however their numbers are written and their fields ordered. */
    static boolean isSame(@Nullable Object left, @Nullable Object right) {
        if (left instanceof Number && right instanceof Number) {
            return new BigDecimal(Values.text(left)).compareTo(new BigDecimal(Values.text(right))) == 0;
        }
        if (left instanceof List<?> these && right instanceof List<?> those) {
            return these.size() == those.size()
                    && IntStream.range(0, these.size()).allMatch(i -> isSame(these.get(i), those.get(i)));
        }
        if (left instanceof Map<?, ?> these && right instanceof Map<?, ?> those) {
            return these.keySet().equals(those.keySet())
                    && these.keySet().stream().allMatch(name -> isSame(these.get(name), those.get(name)));
        }
        return Objects.equals(left, right);
    }
}
