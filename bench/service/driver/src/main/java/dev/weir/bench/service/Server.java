package dev.weir.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.Json;
import dev.weir.store.embedded.Machine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** A service under measurement, as a process of its own. */
final class Server implements AutoCloseable {
    static final String KEY = "bench.admin.key";
    static final String EVENT = "{\"key\":\"k1\",\"price\":1,\"qty\":1}";
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final int port;
    final Process process;
    private final Path log;

    /** Returns once it listens. */
    Server(Path folder, List<String> command, String portVariable, Map<String, String> environment) throws IOException {
        port = Machine.freePort();
        log = folder.resolve(port + ".log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        builder.environment().put(portVariable, String.valueOf(port));
        process = builder.start();
        while (!answers()) {
            Bench.require(process.isAlive(), command + " has ended: " + Files.readString(log));
            LockSupport.parkNanos(10_000_000);
        }
    }

    private boolean answers() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream().write("GET /q/health/live HTTP/1.0\r\n\r\n".getBytes(UTF_8));
            return socket.getInputStream().read() >= 0;
        } catch (IOException notYet) {
            return false;
        }
    }

    String url() {
        return "http://127.0.0.1:" + port;
    }

    /** Gives the body of the reply, which must have this status once there is room in the backlog. */
    String call(String method, String path, String body, int status) {
        HttpResponse<String> reply = send(method, path, body);
        while (reply.statusCode() == 429) {
            LockSupport.parkNanos(10_000_000);
            reply = send(method, path, body);
        }
        Bench.require(reply.statusCode() == status, path + " answered " + reply.statusCode() + " " + reply.body());
        return reply.body();
    }

    private HttpResponse<String> send(String method, String path, String body) {
        return CLIENT.sendAsync(
                        HttpRequest.newBuilder(URI.create(url() + path))
                                .header("Authorization", "apikey " + KEY)
                                .timeout(Duration.ofMinutes(1))
                                .method(method, HttpRequest.BodyPublishers.ofString(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
    }

    static String worker(String file) throws IOException {
        return Files.readString(Path.of("bench/service/workers", file + ".sql"));
    }

    void deploy(String name, String text) {
        call("POST", "/_api/streamapps", Json.text(Map.of("definition", "@App:name('" + name + "') " + text)), 201);
        call("PATCH", "/_api/streamapps/" + name + "/active?active=true", "", 200);
    }

    void delete(String name) {
        call("DELETE", "/_api/streamapps/" + name, "", 204);
    }

    /** Returns once the effects of these events, and of all before them, are committed. */
    void feed(String worker, String events) {
        call("POST", "/" + worker + "/A?wait=true", events, 200);
    }

    /** The sum of the metrics that start so. */
    double metric(String start) {
        return call("GET", "/q/metrics", "", 200)
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    long counted(String counter, String worker) {
        return (long) metric("weir_" + counter + "_total{worker=\"" + worker + "\"");
    }

    /** Whatever it has complained of is shown. */
    @Override
    public void close() throws IOException {
        process.destroy();
        process.onExit().join();
        Files.readAllLines(log).stream()
                .filter(line -> line.matches(".*(WARN|ERROR|Error).*"))
                .limit(5)
                .forEach(System.err::println);
    }
}
