/**
 * The stream functions that put events back in the order of their timestamps. What they hold is in a
 * scope, and leaves only by being passed on.
 */
package dev.weir.function.reorder;
