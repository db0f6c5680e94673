/**
 * {@code sentiment:getRate}, which scores English text by its words. The ratings are those of the VADER
 * lexicon by C.J. Hutto and Eric Gilbert, read from the class path on first use.
 */
package dev.weir.function.sentiment;
