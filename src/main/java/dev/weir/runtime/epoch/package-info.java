/**
 * Runs a worker in epochs: read the inbox, run the engine, and commit all that it did in one transaction.
 * The engine runs on worker threads, one epoch at a time.
 */
package dev.weir.runtime.epoch;
