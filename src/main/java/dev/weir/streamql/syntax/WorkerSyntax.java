package dev.weir.streamql.syntax;

import java.util.List;

/** A whole worker: its {@code @App:…} annotations, and its statements in order. */
public record WorkerSyntax(List<AnnotationSyntax> annotations, List<Statement> statements) {}
