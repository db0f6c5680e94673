/**
 * How a function or a window is declared together with its implementation, and what that implementation
 * is given. Both the engine and the function library build on it.
 */
package dev.weir.engine.library;
