/**
 * The {@code regex} functions, and the regular expressions that the {@code str} functions use too. No
 * pattern and no text can make a match run without bound.
 */
package dev.weir.function.regex;
