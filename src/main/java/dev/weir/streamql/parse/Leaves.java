package dev.weir.streamql.parse;

import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.grammar.StreamQlParser;
import dev.weir.streamql.grammar.StreamQlParser.DurationContext;
import dev.weir.streamql.grammar.StreamQlParser.LiteralContext;
import dev.weir.streamql.grammar.StreamQlParser.StringContext;
import dev.weir.streamql.syntax.Name;
import java.time.Duration;
import java.util.Locale;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** The leaves of the syntax tree: names, strings, numbers and durations. */
final class Leaves {
    private static final long DAY = Duration.ofDays(1).toMillis();

    private Leaves() {}

    static Span span(Token token) {
        return new Span(token.getStartIndex(), Math.max(token.getStartIndex(), token.getStopIndex() + 1));
    }

    static Span span(ParserRuleContext context) {
        return span(context.getStart()).through(span(context.getStop()));
    }

    static Name name(ParserRuleContext context) {
        return new Name(context.getText().replace("`", ""), span(context));
    }

    static @Nullable Name optionalName(@Nullable ParserRuleContext context) {
        return context == null ? null : name(context);
    }

    static String string(StringContext context) {
        String text = context.getText();
        int quote = context.LONG_STRING() == null ? 1 : 3;
        return text.substring(quote, text.length() - quote);
    }

    static @Nullable Object literal(LiteralContext context) {
        if (context.duration() != null) {
            return duration(context.duration());
        }
        if (context.string() != null) {
            return string(context.string());
        }
        if (context.number != null) {
            return number(context);
        }
        return context.NULL() != null ? null : Boolean.valueOf(context.TRUE() != null);
    }

    static int count(Token integer) {
        try {
            return Integer.parseInt(integer.getText());
        } catch (NumberFormatException overflow) {
            throw span(integer).error("this number is too large");
        }
    }

    static long duration(DurationContext context) {
        try {
            long total = 0;
            for (int i = 0; i < context.INTEGER().size(); i++) {
                long amount = Long.parseLong(context.INTEGER(i).getText());
                total = Math.addExact(
                        total,
                        Math.multiplyExact(amount, unit(context.TIME_UNIT(i).getText())));
            }
            return total;
        } catch (ArithmeticException | NumberFormatException overflow) {
            throw span(context).error("this duration is too long");
        }
    }

    private static long unit(String name) {
        return switch (name.substring(0, 3).toLowerCase(Locale.ROOT)) {
            case "mil" -> 1;
            case "sec" -> 1_000;
            case "min" -> 60_000;
            case "hou" -> 3_600_000;
            case "day" -> DAY;
            case "wee" -> 7 * DAY;
            case "mon" -> 30 * DAY;
            default -> 365 * DAY;
        };
    }

    private static Number number(LiteralContext context) {
        String text = context.getText();
        try {
            Number value;
            switch (context.number.getType()) {
                case StreamQlParser.LONG -> value = Long.valueOf(text.substring(0, text.length() - 1));
                case StreamQlParser.FLOAT -> value = Float.valueOf(text);
                case StreamQlParser.DOUBLE -> value = Double.valueOf(text);
                default -> value = wholeNumber(Long.parseLong(text));
            }
            if (Double.isInfinite(value.doubleValue())) {
                throw new NumberFormatException();
            }
            return value;
        } catch (NumberFormatException overflow) {
            throw span(context).error("this number is too large");
        }
    }

    private static Number wholeNumber(long value) {
        if (value == (int) value) {
            return (int) value;
        }
        return value;
    }
}
