package dev.weir.streamql.diagnostic;

import java.util.List;

/** A worker or a query that cannot run. It carries at least one error. */
public final class InvalidWorkerException extends RuntimeException {
    private final List<Diagnostic> errors;

    public InvalidWorkerException(List<Diagnostic> errors) {
        super(errors.get(0).message(), null, false, false);
        this.errors = List.copyOf(errors);
    }

    public List<Diagnostic> errors() {
        return errors;
    }
}
