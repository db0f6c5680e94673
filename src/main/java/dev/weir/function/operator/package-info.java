/**
 * The operators that stream functions are built from. They add attributes to events, report failures and
 * deal with expired events, so that a function only works out its values.
 */
package dev.weir.function.operator;
