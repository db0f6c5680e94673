/** Collections of JSON documents: one PostgreSQL table each, with its indexes and a typed view. */
package dev.weir.store.collection;
