/** Patterns and sequences: the partial matches, and the indexes that find those which an event could extend. */
package dev.weir.engine.pattern;
