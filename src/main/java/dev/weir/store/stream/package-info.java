/**
 * Streams on the log: their subscriptions and consumers, what they retain, and the change feeds of collections. It
 * knows messages by number only.
 */
package dev.weir.store.stream;
