/** What a pipeline does to its messages. Processors work on worker threads, and hold none while they wait. */
package dev.weir.pipeline.processor;
