/**
 * Stream QL tables on collections in PostgreSQL. The engine's calls into them wait for the database,
 * so they are made on worker threads only.
 */
package dev.weir.runtime.table;
