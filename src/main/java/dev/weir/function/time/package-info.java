/**
 * The {@code time} functions, which read, write and shift dates. They work in UTC and in English unless
 * told otherwise, and take the present from the worker's clock.
 */
package dev.weir.function.time;
