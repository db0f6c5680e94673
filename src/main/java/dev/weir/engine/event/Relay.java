package dev.weir.engine.event;

/** An operator that passes on whatever it does not override. */
public abstract class Relay implements Operator {
    protected final Operator next;

    protected Relay(Operator next) {
        this.next = next;
    }

    /** The operator that it passes events to. */
    public final Operator next() {
        return next;
    }

    @Override
    public void current(Event event) {
        next.current(event);
    }

    @Override
    public void expired(Event event) {
        next.expired(event);
    }

    @Override
    public void reset() {
        next.reset();
    }

    @Override
    public void flush() {
        next.flush();
    }
}
