package dev.weir.engine.state;

import org.jspecify.annotations.Nullable;

/** One piece of state in a {@link Scope}. */
abstract class Cell {
    final Scope owner;
    boolean changed;

    /** Whether it is left out of checkpoints. It then stays changed for good, so that it never marks its scope. */
    boolean derived;

    /** The cell that its scope declared after it. */
    @Nullable
    Cell following;

    Cell(Scope owner) {
        this.owner = owner;
        owner.add(this);
    }

    final void touch() {
        if (!changed) {
            changed = true;
            owner.touch();
        }
    }

    final void markDerived() {
        derived = true;
        changed = true;
    }

    /** Writes its whole content, or what changed since the last write. */
    abstract void write(Encoder encoder, boolean whole);

    /** Applies one write, without counting that as a change. */
    abstract void read(Decoder decoder);

    /** How many of its scope's numbers it takes. */
    int span() {
        return 1;
    }

    /** Applies a write under one of those numbers. */
    void read(int part, Decoder decoder) {
        read(decoder);
    }

    /** Adds itself, and whatever else each use of it needs. */
    void addTo(Footprint footprint) {
        footprint.add(this);
    }

    /** All writes have been read. */
    void restored() {}

    /** Its scope has been removed. */
    void discard() {}
}
