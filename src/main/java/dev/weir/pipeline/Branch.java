package dev.weir.pipeline;

import dev.weir.pipeline.definition.ConnectorOptions;
import dev.weir.pipeline.definition.Destination;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Typed;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.Part;
import dev.weir.pipeline.processor.Processor;
import dev.weir.pipeline.processor.Processors;
import dev.weir.pipeline.processor.Resources;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * An output with its own processors. A broker has branches, a connector has a destination, and {@code drop} has neither.
 */
record Branch(Processor processors, List<Branch> branches, Optional<Destination> destination) {
    /** The pipeline's whole output. */
    static Branch read(Written written) {
        return read(written, "output", new HashSet<>(Set.of(Pipeline.INPUT, "output")));
    }

    /** @param place what its stream is called unless it has a label. Messages wait under that name. */
    private static Branch read(Written written, String place, Set<String> taken) {
        Typed output = Typed.of(written, "output", "label", "processors");
        String name =
                output.fields().find("label").map(label -> label(label, taken)).orElse(place);
        Processor processors = Processors.read(output.fields().orEmpty("processors"));
        if (output.type().is("broker")) {
            return new Branch(processors, broker(output.settings(), name, taken), Optional.empty());
        }
        if (output.type().is("drop")) {
            output.settings().fields("the drop output");
            return new Branch(processors, List.of(), Optional.empty());
        }
        ConnectorOptions options = new ConnectorOptions(
                written.reading(), output.type(), output.settings().members());
        return new Branch(processors, List.of(), Optional.of(options.sink(name)));
    }

    private static String label(Written label, Set<String> taken) {
        if (!label.literal().matches("\\w{1,64}")) {
            throw label.span()
                    .error("'" + label.literal() + "' cannot be a label", "use up to 64 letters, digits and '_'");
        }
        if (!taken.add(label.literal())) {
            throw label.span().error("the name '" + label.literal() + "' is taken", "choose another label");
        }
        return label.literal();
    }

    private static List<Branch> broker(Written settings, String name, Set<String> taken) {
        Fields fields = settings.fields("the broker output", "pattern", "outputs");
        fields.or("pattern", "fan_out").choice(List.of("fan_out"));
        List<Written> outputs = fields.get("outputs").items();
        if (outputs.isEmpty()) {
            throw fields.get("outputs").span().error("a broker needs at least one output");
        }
        return settings.reading()
                .each(outputs, output -> read(output, name + "." + (outputs.indexOf(output) + 1), taken));
    }

    Stream<Destination> destinations() {
        return Stream.concat(destination.stream(), branches.stream().flatMap(Branch::destinations));
    }

    /** Runs the processors, and then the branches in turn. The taker gets what reaches each destination. */
    Uni<Void> route(List<Part> batch, Resources resources, BiConsumer<Destination, List<Part>> taker) {
        return processors.apply(batch, resources).chain(left -> {
            destination.ifPresent(present -> taker.accept(present, left));
            return Multi.createFrom()
                    .iterable(left.isEmpty() ? List.<Branch>of() : branches)
                    .onItem()
                    .transformToUniAndConcatenate(branch -> branch.route(left, resources, taker))
                    .onItem()
                    .ignoreAsUni();
        });
    }
}
