package dev.weir.function.unit;

import java.math.BigDecimal;

/** A unit, with its size in metres, kilograms, litres or seconds. */
enum Unit {
    NANOMETRE("nm", "nanometres", "1e-9"),
    MICROMETRE("um", "micrometres", "1e-6"),
    MILLIMETRE("mm", "millimetres", "0.001"),
    CENTIMETRE("cm", "centimetres", "0.01"),
    METRE("m", "metres", "1"),
    KILOMETRE("km", "kilometres", "1000"),
    MEGAMETRE("Mm", "megametres (not millimetres)", "1e6"),
    INCH("in", "inches", "0.0254"),
    FOOT("ft", "feet", "0.3048"),
    YARD("yd", "yards", "0.9144"),
    MILE("mi", "miles", "1609.344"),

    MICROGRAM("ug", "micrograms", "1e-9"),
    MILLIGRAM("mg", "milligrams", "1e-6"),
    GRAM("g", "grams", "0.001"),
    KILOGRAM("kg", "kilograms", "1"),
    TONNE("t", "tonnes", "1000"),
    OUNCE("oz", "ounces", "0.028349523125"),
    POUND("lb", "pounds", "0.45359237"),
    STONE("Stone", "stones", "6.35029318"),
    SHORT_TON("ST", "short tons of 2,000 pounds", "907.18474"),
    LONG_TON("LT", "long tons of 2,240 pounds", "1016.0469088"),

    MILLILITRE("ml", "millilitres", "0.001"),
    LITRE("l", "litres", "1"),
    CUBIC_METRE("m3", "cubic metres", "1000"),

    NANOSECOND("ns", "nanoseconds", "1e-9"),
    MICROSECOND("us", "microseconds", "1e-6"),
    MILLISECOND("ms", "milliseconds", "0.001"),
    SECOND("s", "seconds", "1"),
    MINUTE("m", "minutes", "60"),
    HOUR("h", "hours", "3600"),
    DAY("d", "days", "86400"),
    /** Macrometa's year, so that a worker keeps its results. The calendar's mean is 365.2425 days. */
    YEAR("y", "years of 365.2525 days", "31557816");

    final String symbol;
    final String plural;
    final BigDecimal size;

    Unit(String symbol, String plural, String size) {
        this.symbol = symbol;
        this.plural = plural;
        this.size = new BigDecimal(size);
    }
}
