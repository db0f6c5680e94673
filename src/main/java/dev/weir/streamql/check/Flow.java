package dev.weir.streamql.check;

import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.parse.Parsing;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** How events flow from stream to stream through the queries. */
final class Flow {
    private record Edge(String from, String to, Span span) {}

    private final List<Edge> edges = new ArrayList<>();
    private final Map<String, List<String>> targets = new HashMap<>();

    void add(List<String> inputs, String target, Span span) {
        for (String input : inputs) {
            edges.add(new Edge(input, target, span));
            targets.computeIfAbsent(input, unused -> new ArrayList<>()).add(target);
        }
    }

    /** Whether what goes into the target can reach one of the inputs. */
    boolean loops(List<String> inputs, String target) {
        Set<String> reached = new HashSet<>(List.of(target));
        Deque<String> frontier = new ArrayDeque<>(reached);
        while (!frontier.isEmpty()) {
            targets.getOrDefault(frontier.pop(), List.of()).stream()
                    .filter(reached::add)
                    .forEach(frontier::push);
        }
        return inputs.stream().anyMatch(reached::contains);
    }

    /** An event passes down a chain of queries by nested calls, so a chain counts as nesting. */
    void checkDepth() {
        List<Edge> forward = edges.stream()
                .filter(edge -> !loops(List.of(edge.from()), edge.to()))
                .toList();
        Map<String, Integer> depths = new HashMap<>();
        boolean grew = true;
        while (grew) {
            grew = false;
            for (Edge edge : forward) {
                int depth = depths.getOrDefault(edge.from(), 0) + 1;
                if (depth > Parsing.MOST_DEPTH) {
                    throw edge.span()
                            .error(
                                    "this query ends a chain of more than " + Parsing.MOST_DEPTH,
                                    "merge some of its queries");
                }
                if (depth > depths.getOrDefault(edge.to(), 0)) {
                    depths.put(edge.to(), depth);
                    grew = true;
                }
            }
        }
    }
}
