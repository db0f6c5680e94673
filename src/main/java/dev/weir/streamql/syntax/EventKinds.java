package dev.weir.streamql.syntax;

/** Which of a window's events a query puts out. */
public enum EventKinds {
    CURRENT,
    EXPIRED,
    ALL;

    public boolean current() {
        return this != EXPIRED;
    }

    public boolean expired() {
        return this != CURRENT;
    }
}
