/** The loop in which all of the service's background work runs. */
package dev.weir.runtime.loop;
