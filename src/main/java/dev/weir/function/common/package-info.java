/**
 * What the function families share: limits on what they build, constants that are compiled once, and
 * the frames of tokenizers and of collecting aggregates. It declares no function itself.
 */
package dev.weir.function.common;
