/**
 * Models that learn from a stream: k-means, a perceptron and Bayesian regression. All that they know is
 * in scopes and all their chance is seeded, so a restore changes no result.
 */
package dev.weir.function.streamingml;
