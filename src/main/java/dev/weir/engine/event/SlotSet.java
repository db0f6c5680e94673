package dev.weir.engine.event;

import java.util.stream.IntStream;

/** Some of an event's slots. It may hold more than were asked for, since one bit stands for every 64th slot. */
public record SlotSet(long bits) {
    public static final SlotSet ALL = new SlotSet(-1);

    public static SlotSet of(IntStream slots) {
        return new SlotSet(slots.mapToLong(slot -> 1L << slot).reduce(0, (one, other) -> one | other));
    }

    public boolean has(int slot) {
        return (bits & (1L << slot)) != 0;
    }
}
