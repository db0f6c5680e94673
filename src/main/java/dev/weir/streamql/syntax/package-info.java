/**
 * The syntax tree that both dialects parse into: what was written and where, with no name resolved.
 * It depends on diagnostics alone.
 */
package dev.weir.streamql.syntax;
