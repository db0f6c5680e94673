package dev.weir.function.text;

import static dev.weir.engine.library.Declaration.declare;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Collecting;
import dev.weir.function.common.Positions;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.function.regex.Regex;
import dev.weir.function.regex.Replacement;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Input;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;

/** The functions named {@code str:…}. */
public final class TextFunctions {
    private static final Parameter TEXT = Parameter.of("text", Type.STRING);
    private static final Parameter OTHER = Parameter.of("other", Type.STRING);
    private static final Parameter REGEX = Parameter.of("regex", Type.STRING);
    private static final Parameter INDEX = Parameter.of("index", Type.INT);
    private static final Parameter REPLACEMENT = Parameter.of("replacement", Type.STRING);
    private static final Parameter DISTINCT =
            Parameter.of("distinct", Type.BOOL).orElse(false);
    private static final String GROUPS =
            " A constant replacement may name groups, as `$1` or `${name}`. Any other is plain text.";

    public static final List<Definition> ALL = List.of(
            declare("str:charAt", "The character at the index, counted from 0.")
                    .takes(TEXT, INDEX)
                    .returns(Type.STRING)
                    .scalar(arguments -> {
                        Positions.vet(arguments, 1, "the index");
                        return Strict.of(arguments, values -> Texts.charAt((String) values[0], (Integer) values[1]));
                    }),
            declare("str:charFrequency", "How often the one character occurs in the text.")
                    .takes(TEXT, Parameter.of("character", Type.STRING))
                    .returns(Type.INT)
                    .scalar(TextFunctions::frequency),
            declare("str:coalesce", "The first value that is not null.")
                    .takes(
                            Parameter.any("value").shared(),
                            Parameter.any("more").shared().repeated())
                    .returns(Result.SHARED)
                    .scalar(TextFunctions::firstPresent),
            declare("str:concat", "The values one after another. Any that is not a string is written as in JSON.")
                    .takes(Parameter.any("value"), Parameter.any("more").repeated())
                    .returns(Type.STRING)
                    .scalar(arguments -> Strict.of(arguments, values -> Texts.join(Arrays.asList(values), ""))),
            declare("str:contains", "Whether the other text occurs in the text.")
                    .takes(TEXT, OTHER)
                    .returns(Type.BOOL)
                    .strict(Texts::contains),
            declare("str:equalsIgnoreCase", "Whether the texts differ in letter case at most.")
                    .takes(TEXT, OTHER)
                    .returns(Type.BOOL)
                    .strict((String text, String other) -> text.equalsIgnoreCase(other)),
            declare(
                            "str:fillTemplate",
                            "The template with the values in place of `{{1}}`, `{{2}}` and so on. Given one map, `{{key}}` stands for that key's value. Nothing is escaped.")
                    .takes(
                            Parameter.of("template", Type.STRING),
                            Parameter.any("value"),
                            Parameter.any("more").repeated())
                    .returns(Type.STRING)
                    .scalar(Placeholders::evaluator),
            declare(
                            "str:groupConcat",
                            "The texts that are not null, between separators: as they came, or sorted if the order is 'ASC' or 'DESC'.")
                    .takes(
                            TEXT,
                            Parameter.of("separator", Type.STRING).orElse(","),
                            DISTINCT,
                            Parameter.of("order", Type.STRING).optional())
                    .returns(Type.STRING)
                    .aggregate(TextFunctions::groupConcat),
            declare("str:hex", "The text's UTF-8 bytes, each as two hexadecimal digits in capitals.")
                    .takes(TEXT)
                    .returns(Type.STRING)
                    .strict(Texts::hex),
            declare("str:length", "The number of characters.")
                    .takes(TEXT)
                    .returns(Type.INT)
                    .strict(Positions::length),
            declare("str:lower", "The text in small letters.")
                    .takes(TEXT)
                    .returns(Type.STRING)
                    .strict((String text) -> Texts.recase(text, part -> part.toLowerCase(Locale.ROOT))),
            declare("str:regexp", "Whether the pattern matches the whole text.")
                    .takes(TEXT, REGEX)
                    .returns(Type.BOOL)
                    .scalar(arguments -> {
                        Prepared<Regex> regex = Regex.at(arguments, 1);
                        return Strict.of(
                                arguments, values -> regex.from(values[1]).matches((String) values[0]));
                    }),
            declare("str:repeat", "The text so many times over.")
                    .takes(TEXT, Parameter.of("times", Type.INT))
                    .returns(Type.STRING)
                    .scalar(arguments -> {
                        Positions.vet(arguments, 1, "the count");
                        return Strict.of(arguments, values -> Texts.repeat((String) values[0], (Integer) values[1]));
                    }),
            declare("str:replaceAll", "The text with each match of the pattern replaced." + GROUPS)
                    .takes(TEXT, REGEX, REPLACEMENT)
                    .returns(Type.STRING)
                    .scalar(arguments -> Replacement.evaluator(arguments, true)),
            declare("str:replaceFirst", "The text with the first match of the pattern replaced." + GROUPS)
                    .takes(TEXT, REGEX, REPLACEMENT)
                    .returns(Type.STRING)
                    .scalar(arguments -> Replacement.evaluator(arguments, false)),
            declare("str:reverse", "The characters from last to first.")
                    .takes(TEXT)
                    .returns(Type.STRING)
                    .strict((String text) -> new StringBuilder(text).reverse().toString()),
            declare(
                            "str:split",
                            "Of the pieces between the pattern's matches, the one at the index, or null if there are too few.")
                    .takes(TEXT, REGEX, INDEX)
                    .returns(Type.STRING)
                    .scalar(Pieces::one),
            declare(
                            "str:strcmp",
                            "A negative number if the text sorts before the other, 0 if they are equal, and else a positive one.")
                    .takes(TEXT, OTHER)
                    .returns(Type.INT)
                    .strict((String text, String other) -> text.compareTo(other)),
            declare("str:substr", "The text from the index on, up to the given number of characters.")
                    .takes(TEXT, INDEX, Parameter.of("length", Type.INT).optional())
                    .returns(Type.STRING)
                    .scalar(TextFunctions::substring),
            declare("str:substr", "What the group holds in the first match of the pattern, or null if nothing matches.")
                    .takes(TEXT, REGEX, Parameter.of("group", Type.INT).orElse(0))
                    .returns(Type.STRING)
                    .scalar(arguments -> Regex.group(arguments, 0, 1, 2)),
            declare(
                    "str:tokenize",
                    "One event for each piece between the pattern's matches, less any empty pieces after the last match.")
                    .takes(TEXT, REGEX, DISTINCT)
                    .returns(Result.adding(new Attribute("token", Type.STRING)))
                    .stream(Pieces::all),
            declare("str:trim", "The text without white space at its ends.")
                    .takes(TEXT)
                    .returns(Type.STRING)
                    .strict((String text) -> text.strip()),
            declare("str:unhex", "The text whose UTF-8 bytes these hexadecimal digits are.")
                    .takes(Parameter.of("digits", Type.STRING))
                    .returns(Type.STRING)
                    .strict(Texts::unhex),
            declare("str:upper", "The text in capitals.")
                    .takes(TEXT)
                    .returns(Type.STRING)
                    .strict((String text) -> Texts.recase(text, part -> part.toUpperCase(Locale.ROOT))));

    private TextFunctions() {}

    private static Evaluator firstPresent(Arguments arguments) {
        List<Evaluator> candidates = List.of(arguments.from(0));
        return event -> {
            for (Evaluator candidate : candidates) {
                Object value = candidate.evaluate(event);
                if (value != null) {
                    return value;
                }
            }
            return null;
        };
    }

    private static Evaluator frequency(Arguments arguments) {
        Prepared<Integer> character = Prepared.ofText(arguments, 1, text -> {
            if (Positions.length(text) != 1) {
                throw new EventException("expected one character but got " + Values.describe(text));
            }
            return text.codePointAt(0);
        });
        return Strict.of(arguments, values -> {
            int wanted = character.from(values[1]);
            return (int) ((String) values[0])
                    .codePoints()
                    .filter(found -> found == wanted)
                    .count();
        });
    }

    private static Evaluator substring(Arguments arguments) {
        Positions.vet(arguments, 1, "the index");
        Positions.vet(arguments, 2, "the length");
        return Strict.of(
                arguments,
                values -> Texts.substring(
                        (String) values[0],
                        (Integer) values[1],
                        values.length > 2 ? (Integer) values[2] : Integer.MAX_VALUE));
    }

    private static Aggregator.Plan groupConcat(Arguments arguments, Input.Expiry expiry) {
        Prepared.vet(arguments, 3, TextFunctions::order);
        return new Collecting(
                        "str:groupConcat",
                        1,
                        values -> values[0] == null ? List.of() : List.of(values[0]),
                        TextFunctions::concatenated,
                        Collecting.Overlap.ifDistinct(arguments, 2))
                .plan(arguments, expiry);
    }

    private static String concatenated(List<?> texts, List<?> settings) {
        List<Object> kept = new ArrayList<>((Boolean) settings.get(1) ? new LinkedHashSet<>(texts) : texts);
        if (settings.size() > 2) {
            kept.sort(order(settings.get(2)));
        }
        return Texts.join(kept, (String) settings.get(0));
    }

    private static Comparator<Object> order(Object name) {
        return switch (((String) name).toUpperCase(Locale.ROOT)) {
            case "ASC" -> Values::compare;
            case "DESC" -> Collections.reverseOrder(Values::compare);
            default -> throw new EventException("the order must be 'ASC' or 'DESC', but is " + Values.describe(name));
        };
    }
}
