/** Turns each query of a plan into a chain of operators, and holds those that are not windows or functions. */
package dev.weir.engine.query;
