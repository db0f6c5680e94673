/** What a running worker keeps besides its inbox: its lease, checkpoints, outbox and dead letters. */
package dev.weir.store.worker;
