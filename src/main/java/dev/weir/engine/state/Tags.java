package dev.weir.engine.state;

/** What kind of value follows. These numbers are stored, so none may change. */
final class Tags {
    static final int NULL = 0;
    static final int FALSE = 1;
    static final int TRUE = 2;
    static final int INT = 3;
    static final int LONG = 4;
    static final int FLOAT = 5;
    static final int DOUBLE = 6;
    static final int UTF8 = 7;
    static final int UTF16 = 8;
    static final int LIST = 9;
    static final int SET = 10;
    static final int MAP = 11;
    static final int BIG_INTEGER = 12;
    static final int BIG_DECIMAL = 13;

    private Tags() {}
}
