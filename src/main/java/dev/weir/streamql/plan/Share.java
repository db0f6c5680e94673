package dev.weir.streamql.plan;

/**
 * Which of a stream's events one destination of a sink gets: those whose turn, or else whose key's hash,
 * leaves the index when divided by the count.
 *
 * @param keySlot -1 to go by turns
 */
public record Share(int index, int count, int keySlot) {
    public static final Share ALL = new Share(0, 1, -1);
}
