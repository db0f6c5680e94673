/**
 * PostgreSQL: connections, transactions and notifications here, and a package for each kind of thing
 * stored. The store knows bytes and JSON text, and nothing of Stream QL or the engine.
 */
package dev.weir.store;
