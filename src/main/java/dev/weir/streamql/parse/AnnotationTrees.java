package dev.weir.streamql.parse;

import static java.util.stream.Collectors.joining;

import dev.weir.streamql.grammar.StreamQlParser.AnnotationContext;
import dev.weir.streamql.grammar.StreamQlParser.ElementContext;
import dev.weir.streamql.grammar.StreamQlParser.ElementsContext;
import dev.weir.streamql.grammar.StreamQlParser.KeyContext;
import dev.weir.streamql.grammar.StreamQlParser.PropertiesContext;
import dev.weir.streamql.grammar.StreamQlParser.ValueContext;
import dev.weir.streamql.grammar.StreamQlParser.WordContext;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.AnnotationSyntax.Element;
import dev.weir.streamql.syntax.Name;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds annotations, and the property lists that take their place in version 2. */
final class AnnotationTrees {
    private AnnotationTrees() {}

    static List<AnnotationSyntax> annotations(List<AnnotationContext> contexts) {
        return contexts.stream().map(AnnotationTrees::annotation).toList();
    }

    static List<AnnotationSyntax> properties(List<PropertiesContext> contexts) {
        return contexts.stream().map(AnnotationTrees::properties).toList();
    }

    static AnnotationSyntax properties(PropertiesContext context) {
        return withElements(new Name("WITH", Leaves.span(context.getStart())), context.elements());
    }

    static List<AnnotationSyntax> optionalProperties(@Nullable PropertiesContext context) {
        return context == null ? List.of() : List.of(properties(context));
    }

    private static AnnotationSyntax annotation(AnnotationContext context) {
        List<WordContext> words = context.word();
        Name name = new Name(
                words.stream().map(WordContext::getText).collect(joining(":")),
                Leaves.span(context.getStart()).through(Leaves.span(words.get(words.size() - 1))));
        return withElements(name, context.elements());
    }

    private static AnnotationSyntax withElements(Name name, @Nullable ElementsContext context) {
        List<Element> elements = new ArrayList<>();
        List<AnnotationSyntax> nested = new ArrayList<>();
        for (ElementContext element : context == null ? List.<ElementContext>of() : context.element()) {
            if (element.annotation() != null) {
                nested.add(annotation(element.annotation()));
            } else {
                elements.add(new Element(key(element.key()), value(element.value()), Leaves.span(element.value())));
            }
        }
        return new AnnotationSyntax(name, elements, nested);
    }

    private static @Nullable Name key(@Nullable KeyContext context) {
        return context != null && context.string() != null
                ? new Name(Leaves.string(context.string()), Leaves.span(context))
                : Leaves.optionalName(context);
    }

    private static String value(ValueContext context) {
        return context.word() != null
                ? Leaves.name(context.word()).text()
                : String.valueOf(Leaves.literal(context.literal()));
    }
}
