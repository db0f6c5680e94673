package dev.weir.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.engine.event.Json;
import dev.weir.engine.event.JsonQuery;
import dev.weir.store.embedded.Machine;
import dev.weir.testing.Cases;
import dev.weir.testing.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** The packaged product, unpacked outside the checkout and run as a process of its own. */
public final class Packaged implements AutoCloseable {
    public static final String KEY = "test.admin.key";
    public static final Path HOME = unpack();

    /** Whether the tarball holds the native binary, and not the jars with their launcher. */
    public static final boolean IS_NATIVE = !Files.exists(HOME.resolve("lib"));

    public static final String APPS = "/_api/streamapps";

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Pattern LISTENING = Pattern.compile("Weir is listening on (\\S+)\n[\\s\\S]*\n\n");

    private static Path classCache;

    static {
        Awaitility.setDefaultTimeout(Duration.ofSeconds(90));
        Awaitility.setDefaultPollInterval(Duration.ofMillis(50));
        // Training pays for itself over the whole suite, but not over a few chosen tests.
        if (!IS_NATIVE && System.getProperty("it.test") == null) {
            classCache();
        }
    }

    public record Reply(int status, String body, HttpHeaders headers) {
        /** The value at a JSONPath of the body. */
        public Object get(String path) {
            return new JsonQuery(path).read(Json.parse(body));
        }

        public String message() {
            return (String) get("errorMessage");
        }
    }

    private final Process process;
    private final Path log = Scratch.folder().resolve("log");
    private String base;

    /** Starts a command line in the unpacked folder. */
    public Packaged(Map<String, String> environment, List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(HOME.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("WEIR_"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx1g");
        if (classCache == null) {
            builder.environment().put("WEIR_CLASS_CACHE", "off");
        }
        builder.environment().putAll(environment);
        if (IS_NATIVE) {
            // The binary has no launcher, and takes the size of its heap as an argument.
            Stream<String> heap = Stream.of(
                            builder.environment().remove("JAVA_OPTS").split(" ", -1))
                    .filter(option -> option.startsWith("-Xmx"));
            builder.command(Stream.concat(command.stream(), heap).toList());
        }
        try {
            process = builder.start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        Scratch.atExit(this::close);
    }

    /** Serves on a free port with the test key. */
    public static Packaged serve(Map<String, String> environment, String... arguments) {
        Map<String, String> withKey = new HashMap<>(environment);
        withKey.put("WEIR_API_KEY", KEY);
        return new Packaged(withKey, command(arguments)).awaitListening();
    }

    public static List<String> command(String... arguments) {
        return Stream.concat(
                        Stream.of(HOME.resolve("bin/weir").toString(), "serve", "--port", "0"), Stream.of(arguments))
                .toList();
    }

    private static Path unpack() {
        Path folder = Scratch.folder();
        Scratch.shell(folder, "tar xzf '" + System.getProperty("weir.tarball") + "' --strip-components=1");
        return folder;
    }

    /** Trains the unpacked product's class cache, once. Every later start uses it. */
    public static synchronized Path classCache() {
        if (classCache == null) {
            String said = Scratch.shell(
                    HOME,
                    "JAVA_OPTS= WEIR_CLASS_CACHE= JAVA_HOME='" + System.getProperty("java.home") + "' bin/weir train");
            classCache = Path.of(said.strip().replace("The class cache is ", ""));
        }
        return classCache;
    }

    public static int freePort() {
        return Machine.freePort();
    }

    public static boolean isListening(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException refused) {
            return false;
        }
    }

    public Packaged awaitListening() {
        await().until(() ->
                !process.isAlive() || LISTENING.matcher(output() + "\n").find());
        Matcher listening = LISTENING.matcher(output() + "\n");
        assertThat(listening.find()).as(this::output).isTrue();
        base = listening.group(1);
        return this;
    }

    public int awaitExit() {
        await().until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** The service's own process, since the launcher hands its number on. */
    public long pid() {
        return process.pid();
    }

    public String output() {
        return Cases.read(log);
    }

    public HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofSeconds(60));
    }

    public static Reply send(HttpRequest.Builder request) {
        HttpResponse<String> response = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Reply(response.statusCode(), response.body(), response.headers());
    }

    /** With no key. Headers are names and values in turn. */
    public Reply call(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = request(path).method(method, HttpRequest.BodyPublishers.ofString(body));
        return send(headers.length == 0 ? request : request.headers(headers));
    }

    public Reply post(String path, String body, String... headers) {
        return call("POST", path, body, headers);
    }

    public Reply admin(String method, String path, String body) {
        return call(method, path, body, "Authorization", "apikey " + KEY);
    }

    public Reply define(String method, String path, String definition) {
        return admin(method, APPS + path, Json.text(Map.of("definition", definition)));
    }

    public Reply activate(String name, boolean active) {
        return admin("PATCH", APPS + "/" + name + "/active?active=" + active, "");
    }

    public void deploy(String name, String definition) {
        Reply created = define("POST", "", "@App:name('" + name + "') " + definition);
        assertThat(created.status()).as(created.body()).isEqualTo(201);
        Reply activated = activate(name, true);
        assertThat(activated.status()).as(activated.body()).isEqualTo(200);
    }

    /** Sends events and waits for their effects. */
    public void feed(String worker, String stream, String events) {
        Reply reply = admin("POST", APPS + "/http/" + worker + "/" + stream + "?wait=true", events);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    }

    public Reply ask(String worker, String query) {
        return admin("POST", APPS + "/query/" + worker, Json.text(Map.of("query", query)));
    }

    /** The rows of a query, as JSON. */
    public String query(String worker, String query) {
        Reply reply = ask(worker, query);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return Json.text(reply.get("records"));
    }

    /** One field of each dead letter. */
    public List<Object> deadLetters(String worker, String field) {
        return new ArrayList<>((List<?>)
                admin("GET", "/_weir/workers/" + worker + "/dead-letters", "").get("deadLetters[*]." + field));
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Kills the embedded PostgreSQL of a data folder, with all of its processes. */
    public static void killPostgres(Path data) {
        long pid = Long.parseLong(Cases.read(data.resolve("postgres/data/postmaster.pid"))
                .lines()
                .findFirst()
                .orElseThrow());
        ProcessHandle server = ProcessHandle.of(pid).orElseThrow();
        List<ProcessHandle> children = server.descendants().toList();
        server.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
