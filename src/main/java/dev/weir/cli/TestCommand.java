package dev.weir.cli;

import dev.weir.engine.query.Failure;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.EmittedRow;
import dev.weir.runtime.trial.Expectations;
import dev.weir.runtime.trial.TestLine;
import dev.weir.runtime.trial.Trial;
import dev.weir.runtime.trial.TrialException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "test", description = "Runs each NAME.test.jsonl against NAME.sql and any NAME.*.sql beside it.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class TestCommand implements Callable<Integer> {
    private static final String TEST_SUFFIX = ".test.jsonl";

    @Spec
    CommandSpec command;

    @Parameters(arity = "1..*", paramLabel = "PATH", description = "A test file, its worker, or a folder of them.")
    List<Path> paths;

    @Override
    public Integer call() {
        PrintWriter out = command.commandLine().getOut();
        int passed = 0;
        int failed = 0;
        for (Path given : UserFiles.find(paths, TEST_SUFFIX)) {
            boolean isWorker = given.toString().endsWith(UserFiles.WORKER_SUFFIX);
            Path test = isWorker ? testOf(given) : given;
            for (Path worker : isWorker ? List.of(given) : workersOf(test)) {
                try {
                    run(worker, test);
                    passed++;
                } catch (CommandException failure) {
                    out.println("FAIL " + worker + "\n" + failure.getMessage() + "\n");
                    failed++;
                }
            }
        }
        out.println(passed + " passed, " + failed + " failed");
        return failed == 0 ? 0 : 1;
    }

    private static Path testOf(Path worker) {
        String name = String.valueOf(worker.getFileName()).replaceFirst("\\.sql$", "");
        Path own = worker.resolveSibling(name + TEST_SUFFIX);
        return Files.exists(own) ? own : worker.resolveSibling(name.replaceFirst("\\.[^.]*$", "") + TEST_SUFFIX);
    }

    /** With none there, it names the missing NAME.sql, so that the test fails and is not passed over. */
    private static List<Path> workersOf(Path test) {
        String file = String.valueOf(test.getFileName());
        if (!file.endsWith(TEST_SUFFIX) || !Files.exists(test)) {
            throw CommandException.at(
                    test,
                    Files.exists(test) ? "the name of a test file ends in " + TEST_SUFFIX : "there is no such file");
        }
        String name = file.substring(0, file.length() - TEST_SUFFIX.length());
        try (Stream<Path> siblings = Files.list(test.resolveSibling("."))) {
            List<Path> workers = siblings.map(sibling -> String.valueOf(sibling.getFileName()))
                    .filter(sibling -> sibling.matches(Pattern.quote(name) + "(\\..+)?\\.sql"))
                    .sorted()
                    .map(test::resolveSibling)
                    .toList();
            return workers.isEmpty() ? List.of(test.resolveSibling(name + UserFiles.WORKER_SUFFIX)) : workers;
        } catch (IOException unreadable) {
            throw CommandException.at(test, "cannot list its folder: " + unreadable.getMessage());
        }
    }

    private static void run(Path workerFile, Path test) {
        Worker worker = UserFiles.streamWorker(workerFile);
        List<EmittedRow> rows = new ArrayList<>();
        List<Failure> failures = new ArrayList<>();
        Trial trial = Trial.inMemory(worker, rows::add, failures::add);
        try {
            List<TestLine> lines = TestLine.parseAll(UserFiles.text(test));
            if (lines.isEmpty()) {
                throw CommandException.at(test, "the test is empty");
            }
            lines.forEach(trial::play);
            trial.engine().settle();
            if (!failures.isEmpty()) {
                throw CommandException.at(test, failures.get(0).describe());
            }
            Expectations.firstDifference(worker.plan(), lines, rows).ifPresent(difference -> {
                throw CommandException.at(
                        difference.line() == 0 ? test : test + ":" + difference.line(), difference.message());
            });
        } catch (TrialException malformed) {
            throw CommandException.at(test + ":" + malformed.line(), malformed.getMessage());
        }
    }
}
