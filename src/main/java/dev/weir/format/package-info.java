/**
 * Bytes to events and back, and the templates that put an event's values into text. It knows nothing
 * of how the bytes travel.
 */
package dev.weir.format;
