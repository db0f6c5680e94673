package dev.weir.cli;

import dev.weir.runtime.definition.Worker;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Validates workers and pipelines, and shows each error in place.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class CheckCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Parameters(
            arity = "1..*",
            paramLabel = "PATH",
            description = "A .sql worker, a .pipeline.json pipeline, or a folder of them.")
    List<Path> paths;

    @Override
    public Integer call() {
        PrintWriter out = command.commandLine().getOut();
        List<Path> files = UserFiles.definitions(paths);
        int invalid = 0;
        for (Path file : files) {
            try {
                Worker worker = UserFiles.worker(file);
                worker.warnings().forEach(warning -> out.println(worker.source().show(warning)));
            } catch (CommandException errors) {
                out.println(errors.getMessage());
                invalid++;
            }
        }
        out.println((files.size() - invalid) + " valid, " + invalid + " invalid");
        return invalid == 0 ? 0 : 1;
    }
}
