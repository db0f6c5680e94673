package dev.weir.function;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.testing.Run;
import java.util.List;

/** The errors of workers that the checker must refuse. */
public final class Refusals {
    private Refusals() {}

    /** The message of the worker's one error. */
    public static String refusal(String worker) {
        List<Diagnostic> errors = Run.errors(worker);
        assertThat(errors).hasSize(1);
        return errors.get(0).message();
    }
}
