/**
 * The {@code str} functions, with their aggregate and their tokenizer. Positions count code points, and no
 * result depends on the machine's locale.
 */
package dev.weir.function.text;
