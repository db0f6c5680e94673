package dev.weir.function.unit;

import static dev.weir.engine.library.Declaration.declare;

import dev.weir.engine.library.Definition;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;

/** The functions named {@code unitconversion:…}. */
public final class UnitFunctions {
    public static final List<Definition> ALL = Stream.of(
                    from(
                            Unit.CENTIMETRE,
                            Unit.FOOT,
                            Unit.INCH,
                            Unit.KILOMETRE,
                            Unit.METRE,
                            Unit.MILE,
                            Unit.MILLIMETRE,
                            Unit.NANOMETRE,
                            Unit.MICROMETRE,
                            Unit.YARD),
                    from(Unit.METRE, Unit.CENTIMETRE, Unit.FOOT, Unit.MILLIMETRE, Unit.YARD),
                    from(
                            Unit.KILOMETRE,
                            Unit.CENTIMETRE,
                            Unit.FOOT,
                            Unit.INCH,
                            Unit.METRE,
                            Unit.MILE,
                            Unit.MILLIMETRE,
                            Unit.NANOMETRE,
                            Unit.MICROMETRE,
                            Unit.YARD),
                    from(Unit.MEGAMETRE, Unit.KILOMETRE),
                    from(Unit.MILE, Unit.KILOMETRE),
                    from(Unit.GRAM, Unit.KILOGRAM, Unit.MILLIGRAM, Unit.MICROGRAM),
                    from(
                            Unit.KILOGRAM,
                            Unit.LONG_TON,
                            Unit.SHORT_TON,
                            Unit.STONE,
                            Unit.GRAM,
                            Unit.POUND,
                            Unit.OUNCE,
                            Unit.TONNE),
                    from(Unit.TONNE, Unit.GRAM, Unit.KILOGRAM),
                    from(Unit.MILLILITRE, Unit.LITRE),
                    from(Unit.LITRE, Unit.CUBIC_METRE, Unit.MILLILITRE),
                    from(Unit.CUBIC_METRE, Unit.LITRE),
                    from(Unit.SECOND, Unit.MILLISECOND, Unit.NANOSECOND, Unit.MICROSECOND),
                    from(Unit.MINUTE, Unit.SECOND),
                    from(Unit.HOUR, Unit.MINUTE, Unit.SECOND),
                    from(Unit.DAY, Unit.HOUR),
                    from(Unit.YEAR, Unit.DAY))
            .flatMap(List::stream)
            .toList();

    private UnitFunctions() {}

    private static List<Definition> from(Unit source, Unit... targets) {
        return Stream.of(targets).map(target -> conversion(source, target)).toList();
    }

    /** The ratio is kept as two whole numbers, which doubles hold exactly where they would not hold 0.001. */
    private static Definition conversion(Unit source, Unit target) {
        int scale = Math.max(source.size.scale(), target.size.scale());
        BigInteger above = source.size.movePointRight(scale).toBigIntegerExact();
        BigInteger below = target.size.movePointRight(scale).toBigIntegerExact();
        double numerator = above.divide(above.gcd(below)).doubleValue();
        double denominator = below.divide(above.gcd(below)).doubleValue();
        return declare(
                        "unitconversion:" + source.symbol + "To" + target.symbol,
                        "So many " + source.plural + " as " + target.plural + ".")
                .takes(Parameter.of("value", Type.DOUBLE))
                .returns(Type.DOUBLE)
                .strict((Double value) -> value * numerator / denominator);
    }
}
