/** Events, the values in them, and the interface along which they flow. It depends on Stream QL's types alone. */
package dev.weir.engine.event;
