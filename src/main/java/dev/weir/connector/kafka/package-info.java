/**
 * The Kafka source and sink, on SmallRye Reactive Messaging's clients. They are made and closed here, and are no
 * channels, so that none joins the health checks. Only the settings that this package lists ever reach a client.
 */
package dev.weir.connector.kafka;
