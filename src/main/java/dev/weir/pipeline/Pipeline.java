package dev.weir.pipeline;

import dev.weir.connector.sink.Sink;
import dev.weir.pipeline.definition.ConnectorOptions;
import dev.weir.pipeline.definition.Destination;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Reading;
import dev.weir.pipeline.definition.Typed;
import dev.weir.pipeline.processor.Processor;
import dev.weir.pipeline.processor.Processors;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A checked pipeline, in the terms of a worker.
 *
 * @param plan a stream for the input and one for each output, with no queries between them
 * @param processing the sink of the input's stream, whose answers are the events of the others
 */
public record Pipeline(WorkerPlan plan, Sink processing, List<Diagnostic> warnings) {
    static final String INPUT = "input";

    private static final int MOST_OUTPUTS = 32;
    private static final int MOST_THREADS = 16;

    /**
     * Throws {@link InvalidWorkerException} if the definition has any error.
     *
     * @param fallbackName the pipeline's name if its text gives none
     */
    public static Pipeline check(String text, String fallbackName, Vocabulary vocabulary, Variables variables) {
        Reading reading = new Reading(text, fallbackName, vocabulary, variables);
        List<Pipeline> checked = new ArrayList<>();
        reading.diagnostics().attempt(() -> checked.add(read(reading)));
        reading.diagnostics().throwIfInvalid();
        return checked.get(0);
    }

    private static Pipeline read(Reading reading) {
        Fields root = reading.root();
        Typed input = Typed.of(root.get(INPUT), INPUT, "processors");
        Fields middle = root.orEmpty("pipeline").fields("the field 'pipeline'", "threads", "processors");
        int threads = middle.or("threads", 1).whole(1, MOST_THREADS);
        Processor processors = Processor.inTurn(List.of(
                Processors.read(input.fields().orEmpty("processors")), Processors.read(middle.orEmpty("processors"))));
        Branch whole = new Branch(processors, List.of(Branch.read(root.get("output"))), Optional.empty());
        List<Destination> destinations = whole.destinations().toList();
        if (destinations.size() > MOST_OUTPUTS) {
            throw root.get("output").span().error("a pipeline has at most " + MOST_OUTPUTS + " outputs");
        }
        List<Statement> streams = new ArrayList<>();
        // Only now is all the metadata known that the input must keep.
        streams.add(new ConnectorOptions(reading, input.type(), input.settings().members()).input(INPUT));
        destinations.forEach(destination -> streams.add(destination.syntax()));
        WorkerPlan plan = reading.plan(annotations(root), streams);
        destinations.forEach(
                destination -> reading.diagnostics().attempt(() -> destination.check(reading.name(), plan)));
        return new Pipeline(
                plan,
                new ProcessingSink(plan, whole, threads),
                reading.diagnostics().warnings());
    }

    private static List<AnnotationSyntax> annotations(Fields root) {
        return Stream.of("name", "description")
                .flatMap(name -> root.find(name).stream())
                .map(field -> new AnnotationSyntax(
                        new Name("App:" + field.key(), field.key().span()),
                        List.of(new AnnotationSyntax.Element(null, field.literal(), field.span())),
                        List.of()))
                .toList();
    }

    public StreamPlan input() {
        return plan.stream(INPUT).orElseThrow();
    }
}
