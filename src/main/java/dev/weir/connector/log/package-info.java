/** The sink that writes events to the service's log. */
package dev.weir.connector.log;
