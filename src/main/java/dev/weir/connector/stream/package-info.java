/**
 * The connectors to Weir's own streams and collections, as declarations and checked options. They have no connection of
 * their own: the runtime reads and writes for them, in the transactions that make each event count once.
 */
package dev.weir.connector.stream;
