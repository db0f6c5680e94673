/** The tests that processors make of messages. They change nothing and never wait. */
package dev.weir.pipeline.condition;
