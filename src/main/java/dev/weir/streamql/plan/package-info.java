/**
 * The checked plan of a worker: every name resolved to a position, every type known, every default
 * filled in. It is immutable, and it is all that the engine and the runtime see of a worker.
 */
package dev.weir.streamql.plan;
