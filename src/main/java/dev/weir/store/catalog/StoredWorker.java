package dev.weir.store.catalog;

/**
 * A worker as the catalog has it.
 *
 * @param id also the number of its inbox
 * @param revision grows with each change
 */
public record StoredWorker(long id, String name, String definition, boolean active, long revision) {}
