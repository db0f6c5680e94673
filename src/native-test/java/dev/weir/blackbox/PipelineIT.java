package dev.weir.blackbox;

import static dev.weir.blackbox.Artifact.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.service.Packaged;
import dev.weir.service.Receiver;
import dev.weir.testing.Cases;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class PipelineIT {
    private static final String PIPELINES = "/_api/pipelines";

    @Test
    void theExampleIsCreatedRunAndDeleted() throws IOException {
        try (Receiver shop = new Receiver()) {
            shop.answer = body -> 200;
            shop.reply = body -> body;
            String definition = Cases.read(Packaged.HOME.resolve("examples/pipeline/payments.pipeline.json"))
                    .replace("http://localhost:9000", shop.url())
                    .replaceFirst("\\{", "{\"name\":\"payments\",");
            assertThat(WEIR.admin("POST", PIPELINES + "/validate", definition).get("warnings"))
                    .isEqualTo(List.of());
            assertThat(WEIR.admin("POST", PIPELINES, definition).get("pipelines[0].status"))
                    .isEqualTo("inactive");
            assertThat(WEIR.admin("PATCH", PIPELINES + "/payments/active?active=true", "")
                            .get("pipelines[0].isActive"))
                    .isEqualTo(true);
            Artifact.accept("/payments", "{\"id\":1,\"amount\":-1}");
            Artifact.accept("/payments", "{\"id\":2,\"amount\":2.5}");
            await().until(() -> shop.requests.size() == 2 && WEIR.output().contains("the amount must be positive"));
            assertThat(shop.requests)
                    .extracting(request -> request.target() + " " + request.body())
                    .containsExactly("/score {\"id\":2,\"cents\":250}", "/payments/2 {\"id\":2,\"cents\":250}");
            assertThat(WEIR.admin("GET", PIPELINES, "").get("pipelines[0].definition"))
                    .isEqualTo(definition);
            assertThat(WEIR.admin("DELETE", PIPELINES + "/payments", "").status())
                    .isEqualTo(204);
            assertThat(WEIR.post("/payments", "{}").status()).isEqualTo(404);
        }
    }

    @Test
    void anErrorNamesItsLineAndColumn() {
        assertThat(WEIR.admin("POST", PIPELINES, "{\"input\": {\"type\": \"http\"},\n \"outptu\": {}}")
                        .message())
                .startsWith("definition:2:2: error: a pipeline has no field 'outptu'")
                .endsWith("did you mean 'output'?");
    }
}
