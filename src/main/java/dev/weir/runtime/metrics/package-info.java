/** What the service counts about each worker, for Prometheus. */
package dev.weir.runtime.metrics;
