package dev.weir.streamql.plan;

import dev.weir.streamql.syntax.EventKinds;

/** A window that several queries can fill and read. */
public record NamedWindow(Input.WindowStep step, EventKinds kinds, String stateKey) {}
