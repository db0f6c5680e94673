/**
 * MQTT 3.1.1, on SmallRye's Mutiny client. The Reactive Messaging connector above that client is not used: it can
 * neither stop reading nor be closed alone, and it acknowledges a message before handing it over.
 */
package dev.weir.connector.mqtt;
