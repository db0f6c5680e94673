package dev.weir.docs;

import static java.util.stream.Collectors.joining;

import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.Component.Role;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.OptionDeclaration.Use;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.declaration.Signature.Kind;
import dev.weir.streamql.declaration.Type;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The reference pages, as the declarations give them. */
final class ReferencePages {
    private static final String NOTE =
            "<!-- Generated from the declarations. Run: mvn test -Dtest=DocsTest -DupdateDocs -->\n\n";

    private ReferencePages() {}

    static Map<String, String> all() {
        return Map.of("functions.md", functions(), "windows.md", windows(), "connectors.md", connectors());
    }

    private static String functions() {
        StringBuilder page = new StringBuilder(NOTE + """
                # Functions

                Names match in any letter case. A number widens to fit a parameter. An aggregate works over a query's
                window and group. A stream function is written `FROM Stream#name(…)`, and adds attributes to each event.
                """);
        Map<String, List<Signature>> families = Worker.VOCABULARY.signatures().stream()
                .filter(signature -> signature.kind() != Kind.WINDOW)
                .sorted(Comparator.comparing(Signature::name, String.CASE_INSENSITIVE_ORDER))
                .collect(Collectors.groupingBy(
                        signature -> signature.name().replaceFirst(":?[^:]*$", ""), TreeMap::new, Collectors.toList()));
        families.forEach((family, signatures) -> {
            page.append("\n## ")
                    .append(family.isEmpty() ? "Core" : family)
                    .append("\n\n| Function | Gives | Meaning |\n|---|---|---|\n");
            signatures.forEach(signature -> page.append(row(
                    "`" + signature + "`" + aliases(signature.aliases()),
                    (signature.kind() == Kind.AGGREGATE ? "aggregate: " : "") + result(signature.result()),
                    signature.description())));
        });
        return page.toString();
    }

    private static String aliases(List<String> aliases) {
        return aliases.isEmpty() ? "" : " (also " + code(aliases) + ")";
    }

    private static String result(Result result) {
        if (result instanceof Result.Added added) {
            return added.description().isEmpty() ? "stream function" : "stream function: adds " + added.description();
        }
        if (result instanceof Result.Fixed fixed) {
            return fixed.type().toString();
        }
        return result instanceof Result.Shared ? "the type of its values" : "the named type";
    }

    private static String windows() {
        return NOTE + """
                # Windows

                Write `FROM Stream WINDOW NAME(…)` or `from Stream#window.name(…)`. Either name works in either form.
                A time is milliseconds, or a duration such as `5 min`.

                | Window | Older name | What it holds |
                |---|---|---|
                """
                + Worker.VOCABULARY.signatures().stream()
                        .filter(signature -> signature.kind() == Kind.WINDOW)
                        .map(signature ->
                                row("`" + signature + "`", code(signature.aliases()), signature.description()))
                        .collect(joining());
    }

    private static String connectors() {
        StringBuilder page = new StringBuilder(NOTE + """
                # Connectors and formats

                A source or a sink names its connector in `type`, and its format in `map.type`, which is `json` unless
                given. A format's options may be written with or without `map.` before them.
                """);
        for (Role role : Role.values()) {
            for (Component component : Worker.VOCABULARY.components(role)) {
                page.append("\n## The `%s` %s%s\n\n%s\n\n| Option | Default | Meaning |\n|---|---|---|\n"
                        .formatted(component.name(), role, aliases(component.aliases()), component.description()));
                component.options().stream()
                        .collect(Collectors.groupingBy(
                                ReferencePages::explanation,
                                LinkedHashMap::new,
                                Collectors.mapping(OptionDeclaration::name, Collectors.toList())))
                        .forEach((explanation, names) ->
                                page.append(row(code(names), explanation.get(0), explanation.get(1))));
            }
        }
        return page.toString();
    }

    private static List<String> explanation(OptionDeclaration option) {
        String choices = option.type() == Type.BOOL || option.choices().isEmpty()
                ? ""
                : " One of " + code(option.choices()) + ".";
        String fallback = option.fallback() == null || option.fallback().isEmpty() ? "" : "`" + option.fallback() + "`";
        return switch (option.use()) {
            case REQUIRED, OPTIONAL ->
                List.of(option.use() == Use.REQUIRED ? "required" : fallback, option.description() + choices);
            case NO_EFFECT -> List.of("", "No effect, with a warning: " + option.description() + ".");
            case REFUSED -> List.of("", "Refused: " + option.description() + ".");
        };
    }

    private static String code(List<String> words) {
        return words.stream().map(word -> "`" + word + "`").collect(joining(", "));
    }

    private static String row(String... cells) {
        return Stream.of(cells).map(cell -> cell.replace("|", "\\|")).collect(joining(" | ", "| ", " |\n"));
    }
}
