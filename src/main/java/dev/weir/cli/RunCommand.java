package dev.weir.cli;

import dev.weir.connector.log.LogSink;
import dev.weir.engine.event.EventException;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.TestLine;
import dev.weir.runtime.trial.Trial;
import dev.weir.runtime.trial.TrialException;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.StreamPlan;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        description = "Runs a worker over a file on a virtual clock, and prints its rows as 'expect' lines.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class RunCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Parameters(index = "0", paramLabel = "WORKER", description = "The worker's file.")
    Path workerFile;

    @Parameters(
            index = "1",
            paramLabel = "INPUT",
            description =
                    "A test file, or events as JSON, JSON Lines, CSV or the source's format. - is standard input.")
    Path inputFile;

    @CommandLine.Option(
            names = "--stream",
            paramLabel = "NAME",
            description = "The stream that plain events go to, if the worker has several.")
    @Nullable
    String streamName;

    private boolean anyFailed;

    @Override
    public Integer call() {
        PrintWriter out = command.commandLine().getOut();
        PrintWriter err = command.commandLine().getErr();
        Worker worker = UserFiles.streamWorker(workerFile);
        worker.warnings().forEach(warning -> err.println(worker.source().show(warning)));
        Trial trial = Trial.inMemory(
                worker,
                row -> out.println(row.asTestLine()),
                failure -> {
                    err.println(inputFile + ": error: " + failure.describe());
                    anyFailed = true;
                },
                (priority, line) -> err.println(priority + " " + LogSink.oneLine(line)));
        String input = UserFiles.text(inputFile);
        try {
            if (TestLine.isTestFormat(input)) {
                if (streamName != null) {
                    err.println(inputFile + ": warning: --stream has no effect, since each line names its stream");
                }
                TestLine.parseAll(input).forEach(trial::play);
            } else if (!input.isBlank()) {
                trial.send(stream(worker), inputFile.toString(), input);
                trial.engine().runOut();
            }
        } catch (TrialException malformed) {
            throw CommandException.at(inputFile + ":" + malformed.line(), malformed.getMessage());
        } catch (EventException unreadable) {
            throw CommandException.at(inputFile, unreadable.getMessage());
        } catch (InvalidWorkerException invalid) {
            throw new CommandException(worker.source().show(invalid.errors()));
        }
        trial.engine().settle();
        return anyFailed ? 1 : 0;
    }

    private StreamPlan stream(Worker worker) {
        List<String> names = worker.inputs().stream().map(StreamPlan::name).toList();
        String name = streamName;
        if (name != null) {
            return worker.input(name)
                    .orElseThrow(() -> CommandException.at(
                            workerFile, "there is no stream '" + name + "'; " + Spelling.advice(name, names)));
        }
        Set<String> written = worker.plan().queries().stream()
                .map(query -> query.output().target())
                .collect(Collectors.toSet());
        List<StreamPlan> candidates = worker.inputs().stream()
                .filter(stream -> !stream.sources().isEmpty() || !written.contains(stream.name()))
                .toList();
        if (candidates.size() != 1) {
            throw CommandException.at(
                    workerFile,
                    "say which stream the events go to, with --stream and one of: " + String.join(", ", names));
        }
        return candidates.get(0);
    }
}
