package dev.weir.streamql.plan;

/** What becomes of an event that fails. */
public enum ErrorAction {
    /** It is logged and kept as a dead letter. */
    LOG,
    /** It goes to the fault stream. */
    STREAM,
    /** Its delivery is tried for ever. */
    WAIT
}
