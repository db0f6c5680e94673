package dev.weir.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.Json;
import dev.weir.service.Receiver;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The patterns of Macrometa's page on error handling, each as printed there, with every "type", and with none. */
@ParameterizedClass
@EnumSource(ErrorPatternsTest.Form.class)
class ErrorPatternsTest {
    enum Form {
        PRINTED,
        TYPED,
        UNTYPED
    }

    private static final Set<String> TYPES = Set.of(
            "try", "catch", "for_each", "conditional", "while", "filter_parts", "not", "json", "broker", "unarchive");
    private static final String SPLIT = "{\"unarchive\":{\"format\":\"json_array\"}}";
    private static final String BATCH = "[{\"n\":1},{\"n\":2,\"bad\":true},{\"n\":3}]";
    private static final String REFUSED = "the destination answered 500";

    private final Form form;
    private final Receiver service = new Receiver();

    ErrorPatternsTest(Form form) throws IOException {
        this.form = form;
        service.answer = body -> body.contains("bad") ? 500 : 200;
        service.reply = body -> body.replace("}", ",\"seen\":true}");
    }

    @AfterEach
    void stopService() {
        service.close();
    }

    @Test
    void trySkipsTheRestForAMessageThatFailed() {
        assertThat(run(SPLIT, "{\"type\":\"try\",\"try\":[%s,%s,%s]}".formatted(mark("a"), call(), mark("b"))))
                .containsExactly(
                        "{\"n\":1,\"a\":1,\"seen\":true,\"b\":1}",
                        "{\"n\":2,\"bad\":true,\"a\":1} ! " + REFUSED,
                        "{\"n\":3,\"a\":1,\"seen\":true,\"b\":1}");
    }

    @Test
    void withoutTryAFailedMessageGoesOnWithItsError() {
        assertThat(run(SPLIT, call(), mark("b"))).element(1).isEqualTo("{\"n\":2,\"bad\":true,\"b\":1} ! " + REFUSED);
    }

    @Test
    void catchTakesOnlyFailedMessagesAndClearsTheirErrors() {
        assertThat(run(SPLIT, call(), "{\"catch\":[%s]}".formatted(mark("mended"))))
                .containsExactly(
                        "{\"n\":1,\"seen\":true}", "{\"n\":2,\"bad\":true,\"mended\":1}", "{\"n\":3,\"seen\":true}");
    }

    @Test
    void aConditionalInForEachRecoversAndKeepsTheError() {
        String pattern = """
                {"for_each":[{"conditional":{"condition":{"type":"processor_failed"},"processors":[%s]}}]}""";
        assertThat(run(SPLIT, call(), pattern.formatted(mark("mended"))))
                .containsExactly(
                        "{\"n\":1,\"seen\":true}",
                        "{\"n\":2,\"bad\":true,\"mended\":1} ! " + REFUSED,
                        "{\"n\":3,\"seen\":true}");
    }

    @Test
    void theErrorIsPutIntoThePayload() {
        String pattern = """
                {"catch":[{"json":{"operator":"set","path":"meta.error","value":"${!error}"}}]}""";
        assertThat(run(SPLIT, call(), pattern))
                .element(1)
                .isEqualTo("{\"n\":2,\"bad\":true,\"meta\":{\"error\":\"" + REFUSED + "\"}}");
    }

    @Test
    void whileTriesEachMessageUntilItSucceedsUnderOneKey() {
        AtomicInteger refusals = new AtomicInteger(3);
        service.answer = body -> body.contains("bad") && refusals.getAndDecrement() > 0 ? 500 : 200;
        String pattern = """
                {"for_each":[{"while":{"at_least_once":true,"max_loops":0,"condition":{"type":"processor_failed"},
                  "processors":[{"type":"catch"},%s]}}]}""";
        assertThat(run(SPLIT, pattern.formatted(call())))
                .containsExactly(
                        "{\"n\":1,\"seen\":true}", "{\"n\":2,\"bad\":true,\"seen\":true}", "{\"n\":3,\"seen\":true}");
        assertThat(service.requests).extracting(Receiver.Request::status).containsExactly(200, 500, 500, 500, 200, 200);
        assertThat(service.requests.stream().map(Receiver.Request::key).distinct())
                .hasSize(3);
    }

    @Test
    void filterPartsDropsWhatFailed() {
        assertThat(run(SPLIT, call(), "{\"filter_parts\":{\"not\":{\"type\":\"processor_failed\"}}}"))
                .containsExactly("{\"n\":1,\"seen\":true}", "{\"n\":3,\"seen\":true}");
    }

    @Test
    void aBrokerSendsWhatFailedToAnotherOutput() {
        String definition = """
                {"input":{"type":"http"},"pipeline":{"processors":[%s,%s]},
                 "output":{"broker":{"pattern":"fan_out","outputs":[
                   {"type":"log","processors":[{"filter_parts":{"type":"processor_failed"}}]},
                   {"type":"log","processors":[{"filter_parts":{"not":{"type":"processor_failed"}}}]}]}}}""";
        try (Rig rig = new Rig(inForm(definition.formatted(SPLIT, call())))) {
            assertThat(rig.route(BATCH))
                    .isEqualTo(Map.of(
                            "output.1", List.of("{\"n\":2,\"bad\":true} ! " + REFUSED),
                            "output.2", List.of("{\"n\":1,\"seen\":true}", "{\"n\":3,\"seen\":true}")));
        }
    }

    private String call() {
        return "{\"type\":\"http\",\"http\":{\"request\":{\"url\":\"" + service.url() + "\",\"retries\":0}}}";
    }

    private static String mark(String field) {
        return "{\"type\":\"json\",\"json\":{\"operator\":\"set\",\"path\":\"" + field + "\",\"value\":1}}";
    }

    private List<String> run(String... processors) {
        try (Rig rig = new Rig(inForm(Rig.definition("[" + String.join(",", processors) + "]")))) {
            return rig.send(BATCH);
        }
    }

    private String inForm(String definition) {
        return form == Form.PRINTED ? definition : Json.text(rewritten(Json.parse(definition)));
    }

    private @Nullable Object rewritten(@Nullable Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(this::rewritten).toList();
        }
        if (!(value instanceof Map<?, ?> fields)) {
            return value;
        }
        Map<Object, @Nullable Object> changed = new LinkedHashMap<>();
        fields.forEach((name, field) -> changed.put(name, rewritten(field)));
        if (form == Form.TYPED) {
            TYPES.stream().filter(fields::containsKey).forEach(type -> changed.put("type", type));
        } else if (changed.remove("type") instanceof String type) {
            changed.putIfAbsent(type, type.equals("catch") ? List.of() : Map.of());
        }
        return changed;
    }
}
