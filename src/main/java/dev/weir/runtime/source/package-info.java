/** Keeps a worker's sources connected, and commits what they bring to its inbox. */
package dev.weir.runtime.source;
