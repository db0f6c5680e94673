/**
 * The {@code math} functions and the percentile. They work with {@link StrictMath}, so that a replay on
 * another machine gives the same digits.
 */
package dev.weir.function.math;
