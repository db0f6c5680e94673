/**
 * Reads the JSON of a pipeline, keeping the place of every value for its errors. It gives connectors' options to the
 * checker of workers as syntax trees, never as text.
 */
package dev.weir.pipeline.definition;
