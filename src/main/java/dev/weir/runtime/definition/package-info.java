/**
 * A worker's text made ready to run: its plan, and its sources and sinks set up but not connected. It
 * needs neither Quarkus nor a database, so the offline commands use it too.
 */
package dev.weir.runtime.definition;
