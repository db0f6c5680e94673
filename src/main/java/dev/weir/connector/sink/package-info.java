/** What a sink must do for the outbox. Retries and dead letters are the outbox's work, not a sink's. */
package dev.weir.connector.sink;
