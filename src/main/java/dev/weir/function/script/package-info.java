/**
 * JavaScript in queries and pipelines, on GraalJS. A script reaches nothing but its arguments and the worker's clock,
 * and the threads that enforce its limits are the only ones in the function library.
 */
package dev.weir.function.script;
