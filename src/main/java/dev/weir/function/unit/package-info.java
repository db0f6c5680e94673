/**
 * The {@code unitconversion} functions for length, mass, volume and time. Each unit is defined once, by
 * its exact size.
 */
package dev.weir.function.unit;
