package dev.weir.pipeline.condition;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.Values;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Interpolation;
import dev.weir.pipeline.definition.Typed;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.Batch;
import dev.weir.pipeline.message.DotPath;
import dev.weir.pipeline.message.Part;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The conditions that Weir has. */
public final class Conditions {
    private static final Map<String, Function<Written, Condition>> READERS = Map.ofEntries(
            Map.entry("processor_failed", Conditions::processorFailed),
            Map.entry("static", Conditions::constant),
            Map.entry("not", Conditions::not),
            Map.entry("and", Conditions::and),
            Map.entry("or", Conditions::or),
            Map.entry("xor", Conditions::xor),
            Map.entry("all", Conditions::all),
            Map.entry("any", Conditions::any),
            Map.entry("json", Conditions::json),
            Map.entry("check_field", Conditions::checkField),
            Map.entry("check_interpolation", Conditions::checkInterpolation),
            Map.entry("text", Conditions::text),
            Map.entry("number", Conditions::number),
            Map.entry("metadata", Conditions::metadata));

    private static final String PART = "part";

    private Conditions() {}

    public static Condition read(Written written) {
        return Typed.read(written, "condition", READERS);
    }

    private static Condition processorFailed(Written settings) {
        return ofPart(settings.fields("the processor_failed condition", PART), Part::hasFailed);
    }

    private static Condition constant(Written settings) {
        boolean value = settings.flag();
        return batch -> value;
    }

    private static Condition not(Written settings) {
        Condition inner = read(settings);
        return batch -> !inner.holds(batch);
    }

    private static Condition and(Written settings) {
        List<Condition> inner = several(settings);
        return batch -> inner.stream().allMatch(condition -> condition.holds(batch));
    }

    private static Condition or(Written settings) {
        List<Condition> inner = several(settings);
        return batch -> inner.stream().anyMatch(condition -> condition.holds(batch));
    }

    private static Condition xor(Written settings) {
        List<Condition> inner = several(settings);
        return batch ->
                inner.stream().filter(condition -> condition.holds(batch)).count() == 1;
    }

    private static List<Condition> several(Written settings) {
        return settings.reading().each(settings.items(), Conditions::read);
    }

    private static Condition all(Written settings) {
        Condition inner = read(settings);
        return batch -> batch.stream().allMatch(inner::holds);
    }

    private static Condition any(Written settings) {
        Condition inner = read(settings);
        return batch -> batch.stream().anyMatch(inner::holds);
    }

    private static Condition json(Written settings) {
        Fields fields = settings.fields("the json condition", "operator", "path", "arg", PART);
        DotPath path = fields.or("path", "").path();
        String operator = fields.or("operator", "exists").choice(List.of("exists", "equals", "contains"));
        if (operator.equals("exists")) {
            fields.warnOf("arg", "the operator exists takes none");
            return ofPart(fields, part -> !DotPath.isMissing(part.field(path)));
        }
        Function<Part, @Nullable Object> argument = fields.get("arg").json(Interpolation::new);
        return ofPart(fields, part -> {
            Object found = part.field(path);
            Object wanted = argument.apply(part);
            return operator.equals("equals")
                    ? Comparisons.isSame(found, wanted)
                    : found instanceof List<?> items
                            && items.stream().anyMatch(item -> Comparisons.isSame(item, wanted));
        });
    }

    private static Condition checkField(Written settings) {
        Fields fields = settings.fields("the check_field condition", "path", "condition", PART);
        DotPath path = fields.get("path").path();
        Condition inner = read(fields.get("condition"));
        return ofPart(fields, part -> {
            Object found = part.field(path);
            return !DotPath.isMissing(found) && inner.holds(part.withText(Values.text(found)));
        });
    }

    private static Condition checkInterpolation(Written settings) {
        Fields fields = settings.fields("the check_interpolation condition", "value", "condition", PART);
        Interpolation value = new Interpolation(fields.get("value"));
        Condition inner = read(fields.get("condition"));
        return ofPart(fields, part -> inner.holds(part.withText(value.apply(part))));
    }

    private static Condition text(Written settings) {
        Fields fields = settings.fields("the text condition", "operator", "arg", PART);
        return ofContent(
                fields,
                Comparisons.ofText(fields.or("operator", "equals_cs").choice(Comparisons.OF_TEXT), fields.get("arg")));
    }

    private static Condition number(Written settings) {
        Fields fields = settings.fields("the number condition", "operator", "arg", PART);
        return ofContent(
                fields,
                Comparisons.ofNumber(
                        fields.or("operator", "equals").choice(Comparisons.OF_NUMBERS), fields.get("arg")));
    }

    private static Condition metadata(Written settings) {
        Fields fields = settings.fields("the metadata condition", "operator", "key", "arg", PART);
        String key = fields.get("key").text();
        settings.reading().keepMetadata(key);
        Predicate<String> test = Comparisons.ofMetadata(fields);
        return ofPart(
                fields,
                part -> Optional.ofNullable(part.metadata().get(key))
                        .filter(test)
                        .isPresent());
    }

    private static Condition ofContent(Fields fields, Predicate<String> test) {
        return ofPart(fields, part -> test.test(new String(part.content(), UTF_8)));
    }

    /** Tests one message of the batch: the first, or the one that {@code part} counts from the start, or from -1 at the end. */
    private static Condition ofPart(Fields fields, Predicate<Part> test) {
        int position = fields.or(PART, 0).whole(-Batch.MOST_PARTS, Batch.MOST_PARTS);
        return batch -> {
            int index = position < 0 ? batch.size() + position : position;
            return index >= 0 && index < batch.size() && test.test(batch.get(index));
        };
    }
}
