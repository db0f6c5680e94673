package dev.weir.streamql.check;

import static java.util.Objects.requireNonNullElse;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.parse.Parsing;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.Timestamps;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.AnnotationSyntax.Element;
import dev.weir.streamql.syntax.ExpressionSyntax;
import dev.weir.streamql.syntax.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The options of one definition as written, in the flat form of version 2: {@code @map(type='json')}
 * is {@code map.type='json'}. A check takes those that it knows, and what is left over is an error.
 */
final class WrittenOptions {
    /** The key of a value without one is that of its annotation, or empty. */
    record Entry(Name key, Element element) {}

    private final Checking checking;
    private final Span span;
    private final List<Entry> entries = new ArrayList<>();
    private boolean complete = true;

    WrittenOptions(Checking checking, Span span, List<AnnotationSyntax> annotations) {
        this.checking = checking;
        this.span = span;
        annotations.forEach(annotation -> flatten("", annotation));
    }

    private void flatten(String prefix, AnnotationSyntax annotation) {
        for (Element element : annotation.elements()) {
            Name key = element.key();
            entries.add(new Entry(
                    key == null ? new Name(prefix, element.span()) : new Name(join(prefix, key.text()), key.span()),
                    element));
        }
        annotation.nested().forEach(nested -> flatten(join(prefix, nested.name().text()), nested));
    }

    private static String join(String prefix, String key) {
        return prefix.isEmpty() ? key : prefix + "." + key;
    }

    Span span() {
        return span;
    }

    boolean has(String... keys) {
        return entries.stream().anyMatch(entry -> Stream.of(keys).anyMatch(entry.key()::is));
    }

    /** Takes every entry whose key passes the test, which sees it in lower case. */
    List<Entry> takeAll(Predicate<String> test) {
        return takeAsWritten(key -> test.test(key.toLowerCase(Locale.ROOT)));
    }

    /** Takes every entry whose key passes the test, which sees it in its own letter case. */
    List<Entry> takeAsWritten(Predicate<String> test) {
        Predicate<Entry> wanted = entry -> test.test(entry.key().text());
        List<Entry> taken = entries.stream().filter(wanted).toList();
        entries.removeIf(wanted);
        return taken;
    }

    /** Takes the option that is written under any of these keys. It may be repeated with one value. */
    Optional<Entry> take(String... keys) {
        List<Entry> taken = takeAll(key -> Stream.of(keys).anyMatch(key::equalsIgnoreCase));
        for (Entry entry : taken) {
            if (!entry.element().value().equalsIgnoreCase(taken.get(0).element().value())) {
                throw entry.key().span().error("option '" + entry.key() + "' is given twice", "keep one");
            }
        }
        return taken.stream().findFirst();
    }

    ErrorAction takeErrorAction() {
        OptionDeclaration declaration = OptionDeclaration.choice("OnError.action", "", "log", "stream", "wait");
        return take("OnError.action", "on.error", "on.error.action")
                .map(entry ->
                        ErrorAction.valueOf(value(declaration, entry).value().toUpperCase(Locale.ROOT)))
                .orElse(ErrorAction.LOG);
    }

    /** Takes all that is left as the declared options of the owner, such as "the http sink". */
    Options takeRest(String owner, List<OptionDeclaration> declarations) {
        return takeRest(owner, declarations, List.of());
    }

    /** The options of a format may be written with or without {@code map.} before them. */
    Options takeRest(String owner, List<OptionDeclaration> own, List<OptionDeclaration> ofFormat) {
        List<OptionDeclaration> declarations = OptionDeclaration.all(own, ofFormat);
        Map<String, Option> given = new LinkedHashMap<>();
        for (OptionDeclaration declaration : declarations) {
            String name = declaration.name();
            if (declaration.isFamily()) {
                takeFamily(declaration, given);
            } else {
                (ofFormat.contains(declaration) ? take(name, "map." + name) : take(name))
                        .ifPresent(entry -> given.put(name, value(declaration, entry)));
            }
        }
        if (!entries.isEmpty()) {
            Name key = entries.get(0).key();
            throw key.text().isEmpty()
                    ? key.span().error("this value has no name", "write name='value'")
                    : key.span()
                            .error(
                                    owner + " has no option '" + key + "'",
                                    Spelling.advice(
                                            withoutMap(key.text()),
                                            declarations.stream()
                                                    .map(OptionDeclaration::name)
                                                    .toList()));
        }
        for (OptionDeclaration declaration : declarations) {
            if (declaration.use() == OptionDeclaration.Use.REQUIRED && !given.containsKey(declaration.name())) {
                throw span.error(owner + " needs the option '" + declaration.name() + "'", declaration.description());
            }
        }
        return new Options(Collections.unmodifiableMap(given), complete, span);
    }

    /** The members keep their order and their letter case. */
    private void takeFamily(OptionDeclaration family, Map<String, Option> given) {
        for (Entry entry : takeAsWritten(key -> family.answersTo(withoutMap(key)))) {
            if (given.put(withoutMap(entry.key().text()), value(family, entry)) != null) {
                throw entry.key().span().error("option '" + entry.key() + "' is given twice", "keep one");
            }
        }
    }

    static String withoutMap(String key) {
        return key.replaceFirst("(?i)^map\\.", "");
    }

    private Option value(OptionDeclaration declaration, Entry entry) {
        Name key = entry.key();
        switch (declaration.use()) {
            case REFUSED -> throw key.span().error("option '" + key + "' is not supported", declaration.description());
            case NO_EFFECT ->
                checking.warn(key.span(), "option '" + key + "' has no effect", declaration.description());
            case REQUIRED, OPTIONAL -> {}
        }
        Element element = entry.element();
        Optional<String> filled = fill(element);
        if (filled.isEmpty()) {
            complete = false;
            return new Option(
                    requireNonNullElse(declaration.fallback(), declaration.type() == Type.LONG ? "1" : element.value()),
                    element.value(),
                    element.span());
        }
        String value = normalized(declaration, filled.get())
                .orElseThrow(() -> element.span()
                        .error("option '" + key + "' cannot be '" + element.value() + "'", expectation(declaration)));
        return new Option(value, element.value(), element.span());
    }

    private Optional<String> fill(Element element) {
        return checking.variables.fill(element.value(), element.span(), unset -> {
            checking.warn(unset.span(), unset.message(), unset.advice());
            checking.unsetVariables.add(unset);
        });
    }

    private static Optional<String> normalized(OptionDeclaration declaration, String value) {
        String bare = value.replace("`", "").strip();
        if (!declaration.choices().isEmpty()) {
            return declaration.choices().stream().filter(bare::equalsIgnoreCase).findFirst();
        }
        return switch (declaration.type()) {
            case INT -> Optional.of(bare).filter(text -> text.matches("[1-9]\\d{0,8}"));
            case LONG ->
                milliseconds(bare)
                        .filter(count -> count > 0 && count < Timestamps.END)
                        .map(String::valueOf);
            default -> Optional.of(value);
        };
    }

    static Optional<Long> milliseconds(String text) {
        try {
            return Parsing.expression(text) instanceof ExpressionSyntax.Literal literal
                            && Type.of(literal.value()).widensTo(Type.LONG)
                    ? Optional.ofNullable((Number) literal.value()).map(Number::longValue)
                    : Optional.empty();
        } catch (InvalidWorkerException notADuration) {
            return Optional.empty();
        }
    }

    private static String expectation(OptionDeclaration declaration) {
        return switch (declaration.type()) {
            case INT -> "use a whole number, 1 or more";
            case LONG -> "use a duration such as '10 sec'";
            default -> "use one of: " + String.join(", ", declaration.choices());
        };
    }
}
