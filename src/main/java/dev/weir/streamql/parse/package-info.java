/**
 * Text to syntax tree, within the limits of size and depth. It is the only package that sees ANTLR
 * and the generated grammar.
 */
package dev.weir.streamql.parse;
