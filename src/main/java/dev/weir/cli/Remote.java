package dev.weir.cli;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionException;
import picocli.CommandLine;

/** A running service, as a command reaches it. */
final class Remote {
    @CommandLine.Option(
            names = "--url",
            paramLabel = "URL",
            defaultValue = "${env:WEIR_URL:-http://127.0.0.1:8080}",
            description = "The service, whose key is in WEIR_API_KEY. Default: $WEIR_URL, or http://127.0.0.1:8080.")
    String url = "";

    /** The fields of the reply. Anything but a 2xx ends the command. */
    Map<?, ?> call(String method, String path) {
        String key = System.getenv().getOrDefault("WEIR_API_KEY", "").strip();
        if (!key.matches("[ -~]+")) {
            throw CommandException.at("weir", "set WEIR_API_KEY to the service's key");
        }
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create(url.replaceFirst("/+$", "") + path))
                    .method(method, HttpRequest.BodyPublishers.noBody())
                    .header("Authorization", "apikey " + key)
                    .version(HttpClient.Version.HTTP_1_1)
                    .timeout(Duration.ofMinutes(5))
                    .build();
            HttpResponse<String> response = HttpClient.newHttpClient()
                    .sendAsync(request, HttpResponse.BodyHandlers.ofString())
                    .join();
            if (!(Json.parseStored(response.body()) instanceof Map<?, ?> fields)) {
                throw new EventException("no JSON object");
            }
            if (response.statusCode() / 100 != 2) {
                throw CommandException.at("weir", String.valueOf(fields.get("errorMessage")));
            }
            return fields;
        } catch (IllegalArgumentException | CompletionException | EventException unreachable) {
            throw CommandException.at("weir", "no Weir answers at " + url + "; name the service with --url");
        }
    }
}
