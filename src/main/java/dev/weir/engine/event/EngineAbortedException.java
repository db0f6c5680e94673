package dev.weir.engine.event;

/** Trouble that is no event's fault, such as a table out of reach. The engine that throws it must be discarded. */
public final class EngineAbortedException extends RuntimeException {
    public EngineAbortedException(Throwable cause) {
        super(cause.getMessage(), cause);
    }
}
