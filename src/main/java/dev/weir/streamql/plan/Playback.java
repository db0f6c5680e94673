package dev.weir.streamql.plan;

import java.util.OptionalLong;

/**
 * The events' own timestamps move the clock.
 *
 * @param attribute holds the timestamp; a stream without it uses the time of arrival
 * @param idle after this long with no event, the clock moves on by the increment
 */
public record Playback(String attribute, OptionalLong idle, long increment) {}
