package dev.weir.streamql.check;

import static java.util.Objects.requireNonNull;

import dev.weir.streamql.check.WrittenOptions.Entry;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Share;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.AnnotationSyntax.Element;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks a sink. A distributed one becomes a sink for each destination, so that none can hold up another. */
final class Destinations {
    private static final Pattern OWN_KEY = Pattern.compile("(?i)(?:distribution\\.)?destination\\.(.+)");
    private static final int MOST = 100;

    private Destinations() {}

    static List<Endpoint> check(
            Checking checking, WrittenOptions options, Statement.StreamSyntax stream, ErrorAction onError) {
        Optional<Entry> strategy = options.take("distribution.strategy");
        if (strategy.isEmpty()) {
            return List.of(Endpoints.sink(checking, options, onError));
        }
        Element written = strategy.get().element();
        if (!written.value().matches("(?i)roundRobin|partitioned|broadcast")) {
            throw written.span()
                    .error(
                            "there is no strategy '" + written.value() + "'",
                            "use roundRobin, partitioned or broadcast");
        }
        int keySlot = written.value().equalsIgnoreCase("partitioned") ? keySlot(options, stream, written.span()) : -1;
        List<List<Element>> destinations = destinations(options);
        if (destinations.isEmpty() || destinations.size() > MOST) {
            throw written.span()
                    .error(
                            "a distributed sink has from 1 to " + MOST + " destinations",
                            "add destination.publisher.url='…' for each");
        }
        List<Element> common = options.takeAll(key -> true).stream()
                .map(entry -> element(entry.key().text(), entry))
                .toList();
        List<Endpoint> sinks = new ArrayList<>();
        for (List<Element> own : destinations) {
            Stream<Element> inherited = common.stream().filter(element -> !has(own, element));
            AnnotationSyntax merged = new AnnotationSyntax(
                    stream.name(), Stream.concat(own.stream(), inherited).toList(), List.of());
            Share share = written.value().equalsIgnoreCase("broadcast")
                    ? Share.ALL
                    : new Share(sinks.size(), destinations.size(), keySlot);
            sinks.add(Endpoints.sink(checking, new WrittenOptions(checking, options.span(), List.of(merged)), onError)
                    .taking(share));
        }
        return sinks;
    }

    private static int keySlot(WrittenOptions options, Statement.StreamSyntax stream, Span strategy) {
        Element key = options.take("partitionKey", "distribution.partitionKey")
                .orElseThrow(
                        () -> strategy.error("a partitioned sink needs the option 'partitionKey'", "name an attribute"))
                .element();
        List<String> names = stream.attributes().stream()
                .map(attribute -> attribute.name().text())
                .toList();
        if (!names.contains(key.value())) {
            throw key.span()
                    .error("the stream has no attribute '" + key.value() + "'", Spelling.advice(key.value(), names));
        }
        return names.indexOf(key.value());
    }

    /** An option that a destination already has starts the next one. */
    private static List<List<Element>> destinations(WrittenOptions options) {
        List<List<Element>> destinations = new ArrayList<>();
        for (Entry entry : options.takeAll(key -> OWN_KEY.matcher(key).matches())) {
            Element element = element(OWN_KEY.matcher(entry.key().text()).replaceFirst("$1"), entry);
            if (destinations.isEmpty() || has(destinations.get(destinations.size() - 1), element)) {
                destinations.add(new ArrayList<>());
            }
            destinations.get(destinations.size() - 1).add(element);
        }
        return destinations;
    }

    private static boolean has(List<Element> elements, Element option) {
        return elements.stream()
                .anyMatch(element -> requireNonNull(element.key())
                        .is(requireNonNull(option.key()).text()));
    }

    private static Element element(String key, Entry entry) {
        return new Element(
                new Name(key, entry.key().span()),
                entry.element().value(),
                entry.element().span());
    }
}
