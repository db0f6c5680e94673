/**
 * The {@code json} functions, with their aggregates and tokenizers. They take JSON as text or as values
 * already read, and never change what they are given.
 */
package dev.weir.function.json;
