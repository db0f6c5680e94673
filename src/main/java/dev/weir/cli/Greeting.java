package dev.weir.cli;

import static java.util.stream.Collectors.joining;

import dev.weir.connector.http.HttpSource;
import dev.weir.format.HttpText;
import dev.weir.format.Message;
import dev.weir.format.MessageReader;
import dev.weir.runtime.definition.Intake;
import dev.weir.runtime.definition.Worker;
import java.util.Set;
import java.util.stream.Stream;

/** What the service prints about a worker: where its sources listen, and a command to try each. */
final class Greeting {
    private Greeting() {}

    static String of(Worker worker, String base, boolean ownPorts) {
        StringBuilder text = new StringBuilder(worker.name() + " is active");
        for (Intake intake : worker.intakes()) {
            if (intake.source().isSecret()) {
                text.append("\n  ").append(intake.stream().name()).append(": POST to its receiver.url");
                continue;
            }
            String url = base
                    + Stream.of(intake.source().path().split("/", -1))
                            .map(segment -> HttpText.percentEncoded(segment))
                            .collect(joining("/"));
            text.append("\n  ").append(intake.stream().name()).append(": POST ").append(url);
            intake.source()
                    .port()
                    .filter(unused -> ownPorts)
                    .ifPresent(own ->
                            text.append(" (and on port ").append(own.port()).append(")"));
            intake.reader()
                    .example()
                    .filter(unused -> intake.source().signature().isEmpty())
                    .ifPresent(example -> text.append("\n    ").append(curl(url, intake, example)));
        }
        return text.toString();
    }

    private static String curl(String url, Intake intake, MessageReader.Example example) {
        String query = example.properties().get(Message.QUERY);
        StringBuilder command = new StringBuilder("curl " + quoted(query == null ? url : url + "?" + query)
                + (intake.source().needsCredentials() ? " -u USER:PASSWORD" : ""));
        example.properties().forEach((name, value) -> {
            if (!Set.of(Message.QUERY, HttpSource.MESSAGE_ID).contains(name)) {
                command.append(" -H ").append(quoted(name + ": " + value));
            }
        });
        return command
                + (query == null
                        ? " -H " + quoted("Content-Type: " + example.contentType()) + " -d " + quoted(example.body())
                        : "");
    }

    private static String quoted(String word) {
        return word.matches("[\\w:/.%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
