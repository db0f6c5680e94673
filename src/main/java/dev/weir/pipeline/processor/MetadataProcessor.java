package dev.weir.pipeline.processor;

import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Interpolation;
import dev.weir.pipeline.definition.Written;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** Changes each message's metadata. */
final class MetadataProcessor {
    private MetadataProcessor() {}

    static Processor read(Written settings) {
        Fields fields = settings.fields("the metadata processor", "operator", "key", "value");
        String operator = fields.or("operator", "set").choice(List.of("set", "delete", "delete_prefix", "delete_all"));
        if (operator.equals("set")) {
            Interpolation key = new Interpolation(fields.get("key"));
            Interpolation value = new Interpolation(fields.get("value"));
            return Processor.ofPart(
                    part -> part.withMetadata(metadata -> metadata.put(key.apply(part), value.apply(part))));
        }
        if (operator.equals("delete_all")) {
            Stream.of("key", "value").forEach(name -> fields.warnOf(name, "the operator delete_all takes none"));
            return Processor.ofPart(part -> part.withMetadata(Map::clear));
        }
        fields.find("value").ifPresent(unused -> fields.warnOf("key", "'value' names what to delete"));
        Interpolation name = new Interpolation(fields.find("value").orElseGet(() -> fields.get("key")));
        BiPredicate<String, String> matches = operator.equals("delete") ? String::equals : String::startsWith;
        return Processor.ofPart(part -> {
            String doomed = name.apply(part);
            return part.withMetadata(metadata -> metadata.keySet().removeIf(key -> matches.test(key, doomed)));
        });
    }
}
