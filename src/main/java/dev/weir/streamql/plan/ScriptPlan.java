package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.diagnostic.Span;

/** A function that a worker defines in JavaScript. */
public record ScriptPlan(Signature signature, String body, Span span) {}
