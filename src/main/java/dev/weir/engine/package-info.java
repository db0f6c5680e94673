/**
 * Runs a checked plan. It is plain synchronous Java with no I/O, threads or wall clock: events, times
 * and tables go in, and rows and state changes come out.
 */
package dev.weir.engine;
