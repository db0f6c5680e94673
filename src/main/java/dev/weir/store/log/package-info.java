/** Append-only, gapless, ordered logs. One stored entry holds one group commit, and is trimmed once it has been read. */
package dev.weir.store.log;
