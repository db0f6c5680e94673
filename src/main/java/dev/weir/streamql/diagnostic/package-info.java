/** Errors and warnings about a worker's text, and how they are shown. It depends on nothing. */
package dev.weir.streamql.diagnostic;
