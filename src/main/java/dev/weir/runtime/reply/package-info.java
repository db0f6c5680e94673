/** The way from a worker's reply to the request that waits for it. */
package dev.weir.runtime.reply;
