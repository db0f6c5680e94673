package dev.weir.connector.stream;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A stream's full name starts with {@code c8locals.} or {@code c8globals.}. A change feed has its collection's name. */
public final class StreamNames {
    /** What {@link #isValid} asks for. */
    public static final String RULE = "use 1 to 230 characters, with no control character";

    static final OptionDeclaration REPLICATION = OptionDeclaration.choice(
            "replication.type", "Whether a short name means `c8locals.NAME` or `c8globals.NAME`.", "local", "global");
    static final List<String> ALIASES = List.of("c8streams", "inMemory");
    static final List<OptionDeclaration> BROKER_OPTIONS = OptionDeclaration.refused(
            "the streams are Weir's own, in its database",
            "stream.url",
            "stream.admin.url",
            "auth.plugin",
            "auth.params");

    private static final String LOCAL = "c8locals.";
    private static final String GLOBAL = "c8globals.";
    private static final Pattern SHORT = Pattern.compile("[^\\p{Cc}\\p{Cs}]{1,230}");
    private static final Pattern COLLECTION = Pattern.compile("[A-Za-z][\\w-]{0,62}");

    private StreamNames() {}

    public static String full(String name, boolean global) {
        return prefix(name, global) + name;
    }

    /** What the name lacks to be full. */
    static String prefix(String name, boolean global) {
        return isFull(name) ? "" : global ? GLOBAL : LOCAL;
    }

    public static boolean isFull(String name) {
        return name.startsWith(LOCAL) || isGlobal(name);
    }

    public static boolean isGlobal(String name) {
        return name.startsWith(GLOBAL);
    }

    /** For a name that is full or short. */
    public static boolean isValid(String name) {
        return SHORT.matcher(isFull(name) ? name.substring(name.indexOf('.') + 1) : name)
                .matches();
    }

    static boolean isGlobal(Options options) {
        return options.text(REPLICATION).equals("global");
    }

    /** The one of these options that is given. They all mean the same. */
    static Optional<Option> given(Options options, OptionDeclaration... spellings) {
        List<Option> given = Stream.of(spellings)
                .flatMap(spelling -> options.find(spelling).stream())
                .toList();
        if (given.size() > 1) {
            throw given.get(1).span().error("the stream is named twice", "keep one");
        }
        return given.stream().findFirst();
    }

    /** The name that a definition's stream has if no option gives one. */
    static Option own(StreamPlan stream, Options options) {
        return new Option(stream.name(), stream.name(), options.span());
    }

    static String checked(String name, Option option) {
        if (!isValid(name)) {
            throw option.span().error("'" + option + "' cannot be the name of a stream", RULE);
        }
        return name;
    }

    /** The collection of a {@code database} source or sink. */
    static String collection(Endpoint endpoint, OptionDeclaration declaration) {
        Option name = endpoint.options().get(declaration);
        if (!COLLECTION.matcher(name.value()).matches()) {
            throw name.span()
                    .error(
                            "'" + name + "' cannot be the name of a collection",
                            "use a letter, then up to 62 letters, digits, '_' or '-'");
        }
        if (!List.of("json", "raw").contains(endpoint.format().name())) {
            throw endpoint.options()
                    .span()
                    .error("a collection holds JSON, not " + endpoint.format().name(), "use map.type='json'");
        }
        return name.value();
    }
}
