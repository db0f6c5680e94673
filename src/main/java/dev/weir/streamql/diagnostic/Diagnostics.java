package dev.weir.streamql.diagnostic;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects what a check finds, so that one bad statement does not hide the next. */
public final class Diagnostics {
    private static final int MOST_ERRORS = 20;
    private static final Comparator<Diagnostic> IN_TEXT_ORDER =
            Comparator.comparingInt(diagnostic -> diagnostic.span().start());

    private final Set<Diagnostic> errors = new LinkedHashSet<>();
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();

    /** Runs one check, keeps its errors, and tells whether it passed. */
    public boolean attempt(Runnable check) {
        try {
            check.run();
            return true;
        } catch (InvalidWorkerException invalid) {
            errors.addAll(invalid.errors());
            if (errors.size() >= MOST_ERRORS) {
                throwIfInvalid();
            }
            return false;
        }
    }

    public void warn(Span span, String message, String advice) {
        warnings.add(span.warning(message, advice));
    }

    public void warn(Diagnostic warning) {
        warnings.add(warning);
    }

    public void throwIfInvalid() {
        if (!errors.isEmpty()) {
            throw new InvalidWorkerException(
                    errors.stream().sorted(IN_TEXT_ORDER).toList());
        }
    }

    public List<Diagnostic> warnings() {
        return warnings.stream().sorted(IN_TEXT_ORDER).toList();
    }
}
