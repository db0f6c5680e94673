/**
 * The {@code list} and {@code map} functions, with their aggregates and tokenizers. Each gives a changed
 * copy and leaves its argument alone, and numbers of different types match if they are equal.
 */
package dev.weir.function.collection;
