/**
 * The function library: one class for each family, with each signature beside its body. Like the
 * engine that it builds on, it does no I/O and reads no wall clock.
 */
package dev.weir.function;
