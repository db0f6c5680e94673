/** The functions and aggregates that have no namespace. */
package dev.weir.function.core;
