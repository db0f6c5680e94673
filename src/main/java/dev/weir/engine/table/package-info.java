/**
 * The interface through which the engine reaches a table, a table in memory, and the rules that hold for
 * every table. It does no I/O, though a host's table may.
 */
package dev.weir.engine.table;
