package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.SourceText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Finds and reads the files that a command is given. Every problem is a {@link CommandException}. */
final class UserFiles {
    static final String WORKER_SUFFIX = ".sql";
    private static final String PIPELINE_SUFFIX = ".pipeline.json";
    private static final int LARGEST_FILE = 512 * 1024 * 1024;

    private UserFiles() {}

    /** Each path that is a file, and the files with a suffix under each that is a folder. Hidden ones are passed over. */
    static List<Path> find(List<Path> paths, String... suffixes) {
        Set<Path> found = new LinkedHashSet<>();
        for (Path path : paths) {
            if (!Files.isDirectory(path)) {
                found.add(path);
                continue;
            }
            // The dot makes the walk enter a folder that is named by a link.
            Path root = path.resolve(".");
            try (Stream<Path> files = Files.walk(root)) {
                List<Path> matching = files.map(root::relativize)
                        .filter(file ->
                                hasSuffix(file, suffixes) && !file.toString().matches("(.*/)?\\..*"))
                        .map(path::resolve)
                        .filter(Files::isRegularFile)
                        .sorted()
                        .toList();
                if (matching.isEmpty()) {
                    throw CommandException.at(path, "this folder holds no " + String.join(" or ", suffixes) + " file");
                }
                found.addAll(matching);
            } catch (IOException | UncheckedIOException unreadable) {
                throw CommandException.at(path, "cannot list this folder: " + unreadable.getMessage());
            }
        }
        return List.copyOf(found);
    }

    /** The stream workers and the pipelines among the paths. */
    static List<Path> definitions(List<Path> paths) {
        return find(paths, WORKER_SUFFIX, PIPELINE_SUFFIX);
    }

    private static boolean hasSuffix(Path file, String... suffixes) {
        return Stream.of(suffixes).anyMatch(file.toString().toLowerCase(Locale.ROOT)::endsWith);
    }

    /** The text of a file, or of standard input for "-". It is UTF-8, or UTF-16 as Windows saves it. */
    static String text(Path file) {
        try (InputStream input = file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
            byte[] bytes = input.readNBytes(LARGEST_FILE + 1);
            if (bytes.length > LARGEST_FILE) {
                throw CommandException.at(file, "the file is larger than the limit of 512 MB");
            }
            return decode(file, bytes);
        } catch (NoSuchFileException missing) {
            throw CommandException.at(file, "there is no such file");
        } catch (AccessDeniedException denied) {
            throw CommandException.at(file, "permission to read it is denied");
        } catch (IOException unreadable) {
            throw CommandException.at(file, "cannot read it: " + unreadable.getMessage());
        }
    }

    private static String decode(Path file, byte[] bytes) {
        Charset charset = UTF_8;
        if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE))) {
            charset = UTF_16LE;
        } else if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF))) {
            charset = UTF_16BE;
        }
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean failed =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        String decoded = text.flip().toString();
        if (failed) {
            throw CommandException.at(
                    file + ":" + (decoded.chars().filter(c -> c == '\n').count() + 1),
                    "this is not " + charset + " text; save the file as UTF-8");
        }
        return decoded.replaceFirst("^\\uFEFF+", "").replaceAll("\r\n?", "\n");
    }

    /** Compiles a worker that is to run on a virtual clock. */
    static Worker streamWorker(Path file) {
        Worker worker = worker(file);
        if (Worker.Kind.of(worker.source().text()) == Worker.Kind.PIPELINE) {
            throw CommandException.at(file, "a pipeline runs only in the service; use weir serve");
        }
        return worker;
    }

    /** Compiles a stream worker or a pipeline. One with no name of its own takes that of its file. */
    static Worker worker(Path file) {
        SourceText source = new SourceText(file.toString(), text(file));
        String stem = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(sql|(pipeline\\.)?json)$", "");
        Worker.Kind kind = hasSuffix(file, ".json")
                ? Worker.Kind.PIPELINE
                : hasSuffix(file, WORKER_SUFFIX) ? Worker.Kind.STREAM_WORKER : Worker.Kind.of(source.text());
        kind.objection(source).ifPresent(objection -> {
            throw new CommandException(objection);
        });
        try {
            return Worker.compile(source, stem, Variables.from(System.getenv()));
        } catch (InvalidWorkerException invalid) {
            throw new CommandException(source.show(invalid.errors()));
        }
    }
}
