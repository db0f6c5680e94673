/** The messages that pass through a pipeline, and paths into their JSON. It does no I/O. */
package dev.weir.pipeline.message;
