/**
 * C8 pipelines: a JSON definition becomes the plan of a worker with no queries, and one sink that runs the processors.
 * It uses connectors, formats and scripts, and knows nothing of the database or of epochs.
 */
package dev.weir.pipeline;
