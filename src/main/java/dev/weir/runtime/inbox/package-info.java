/** The way into a worker: how events are stored, and the group commit that stores them. */
package dev.weir.runtime.inbox;
