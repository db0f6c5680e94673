package dev.weir.cli;

import static java.util.Objects.requireNonNull;

import dev.weir.store.DatabaseUrl;
import dev.weir.store.embedded.Machine;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/** The run that a class cache is trained on: the real service starts, takes events, loads a checkpoint and stops. */
final class Rehearsal {
    private static final String WORKER = "training.sql";
    private static final String APPS = "/_api/streamapps";
    private static final String ORDER = "{\"customer\":\"ana\",\"amount\":2.5}";
    private static final int ORDERS = 20;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final String key = "training.key." + UUID.randomUUID();
    private final Instant deadline = Instant.now().plus(Workshop.PATIENCE);
    private final Workshop workshop;
    private final String base;
    private final Process service;

    private Rehearsal(Workshop workshop, List<String> options) throws IOException {
        this.workshop = workshop;
        try (InputStream worker = requireNonNull(Rehearsal.class.getResourceAsStream("/" + WORKER))) {
            Files.copy(worker, workshop.file(WORKER));
        }
        DatabaseUrl database = workshop.startDatabase();
        String url = "postgresql://%s:%s@%s/%s"
                .formatted(database.user(), database.password(), database.address(), database.database());
        int port = Machine.freePort();
        this.base = "http://127.0.0.1:" + port;
        this.service = workshop.start(
                options,
                Map.of("WEIR_DB_URL", url, "WEIR_API_KEY", key, "WEIR_VAR_self", base, "PORT", String.valueOf(port)),
                "serve",
                WORKER);
    }

    static void perform(Workshop workshop, List<String> options) throws IOException, InterruptedException {
        new Rehearsal(workshop, options).perform();
    }

    private void perform() throws IOException, InterruptedException {
        while (!workshop.output().contains("Weir is listening")) {
            pause();
        }
        for (int order = 0; order < ORDERS; order++) {
            call("POST", "/training/Orders", ORDER, 202);
        }
        call("POST", "/training/Orders?wait=true", "[" + ORDER + "]", 200);
        call("POST", "/training/Orders", "{}", 400);
        call("PATCH", APPS + "/training/active?active=false", "", 200);
        call("PATCH", APPS + "/training/active?active=true", "", 200);
        call("POST", "/training/Orders?wait=true", ORDER, 200);
        while (!call("POST", APPS + "/query/training", "{\"query\":\"FROM Echoed\"}", 200)
                .contains("ana")) {
            pause();
        }
        for (String path : List.of(APPS, "/q/health/ready", "/q/health/live", "/q/metrics")) {
            call("GET", path, "", 200);
        }
        service.destroy();
        if (!service.waitFor(Workshop.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw workshop.failure("the service did not stop");
        }
    }

    private void pause() throws IOException, InterruptedException {
        if (service.waitFor(100, TimeUnit.MILLISECONDS)) {
            throw workshop.failure("the service ended");
        }
        if (Instant.now().isAfter(deadline)) {
            throw workshop.failure("the service took too long");
        }
    }

    private String call(String method, String path, String body, int status) throws IOException, InterruptedException {
        HttpResponse<String> response = client.send(
                HttpRequest.newBuilder(URI.create(base + path))
                        .method(method, HttpRequest.BodyPublishers.ofString(body))
                        .header("Authorization", "apikey " + key)
                        .header("Content-Type", "application/json")
                        .timeout(Workshop.PATIENCE)
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() != status) {
            throw workshop.failure(method + " " + path + " got " + response.statusCode() + ": " + response.body());
        }
        return response.body();
    }
}
