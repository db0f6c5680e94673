package dev.weir.cli;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Json;
import dev.weir.format.HttpText;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "dead-letters",
        description = "Lists, replays or deletes the failed events of a worker in a running service.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class DeadLettersCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @CommandLine.Mixin
    Remote service;

    @Parameters(index = "0", paramLabel = "ACTION", description = "list, replay or delete.")
    String action;

    @Parameters(index = "1", paramLabel = "WORKER", description = "The worker's name.")
    String worker;

    @Parameters(index = "2..*", paramLabel = "ID", description = "The dead letters to replay or delete.")
    List<Long> ids = List.of();

    @CommandLine.Option(names = "--all", description = "Replays or deletes all of them.")
    boolean all;

    @Override
    public Integer call() {
        String path = "/_weir/workers/" + HttpText.percentEncoded(worker) + "/dead-letters";
        boolean lists = action.equals("list");
        if (lists ? all || !ids.isEmpty() : !action.matches("replay|delete") || all != ids.isEmpty()) {
            throw new CommandLine.ParameterException(
                    command.commandLine(),
                    "Write 'list WORKER', or 'replay' or 'delete' and WORKER with either ids or --all");
        }
        PrintWriter out = command.commandLine().getOut();
        if (lists) {
            list(path, out);
            return 0;
        }
        long count = 0;
        for (String target :
                all ? List.of(path) : ids.stream().map(id -> path + "/" + id).toList()) {
            Map<?, ?> reply =
                    action.equals("replay") ? service.call("POST", target + "/replay") : service.call("DELETE", target);
            count += ((Number) requireNonNull(reply.get("count"))).longValue();
        }
        out.println(count + (action.equals("replay") ? " replayed" : " deleted"));
        return 0;
    }

    /** One line of JSON each. */
    private void list(String path, PrintWriter out) {
        List<?> page = List.of();
        do {
            Object after = page.isEmpty() ? 0 : ((Map<?, ?>) page.get(page.size() - 1)).get("id");
            page = (List<?>)
                    requireNonNull(service.call("GET", path + "?after=" + after).get("deadLetters"));
            page.forEach(letter -> out.println(Json.text(letter)));
        } while (!page.isEmpty());
    }
}
