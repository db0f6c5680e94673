/** The functions that reach beyond their arguments: the caches, the log, and facts about where a worker runs. */
package dev.weir.function.context;
