package dev.weir.runtime.definition;

import dev.weir.connector.sink.Sink;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.StreamPlan;

/**
 * One way out of a stream.
 *
 * @param name under which its events wait in the outbox: the stream's name, numbered from the second sink on
 */
public record Outlet(String name, StreamPlan stream, Sink sink, ErrorAction onError) {}
