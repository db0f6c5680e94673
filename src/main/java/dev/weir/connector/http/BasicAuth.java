package dev.weir.connector.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** The options of basic authentication, which the source and the sink share. */
public final class BasicAuth {
    private static final OptionDeclaration ENABLED = OptionDeclaration.flag(
            "basic.auth.enabled",
            false,
            "Whether to use basic authentication. A user name and password imply it. Without them, a source takes the API key as the password.");
    private static final OptionDeclaration USERNAME = OptionDeclaration.text("basic.auth.username", "The user name.");
    private static final OptionDeclaration PASSWORD = OptionDeclaration.text(
            "basic.auth.password", "The password. Write `${name}` to keep it out of the worker.");
    public static final List<OptionDeclaration> OPTIONS = List.of(ENABLED, USERNAME, PASSWORD);

    private BasicAuth() {}

    /** Whether it is switched on with no user name or password. */
    static boolean isBare(Options options) {
        return options.flag(ENABLED)
                && options.find(USERNAME).isEmpty()
                && options.find(PASSWORD).isEmpty();
    }

    /** The credentials as they follow "Basic " in a header, if there are to be any. */
    public static Optional<String> credentials(Options options) {
        Optional<Option> username = options.find(USERNAME);
        Optional<Option> password = options.find(PASSWORD);
        boolean wanted = options.given().containsKey(ENABLED.name())
                ? options.flag(ENABLED)
                : username.isPresent() || password.isPresent();
        if (!wanted) {
            return Optional.empty();
        }
        if (username.isEmpty() || password.isEmpty()) {
            throw options.span()
                    .error(
                            "basic authentication needs a user name and a password",
                            "add basic.auth.username and basic.auth.password");
        }
        return Optional.of(Base64.getEncoder()
                .encodeToString((username.get().value() + ":" + password.get().value()).getBytes(UTF_8)));
    }
}
