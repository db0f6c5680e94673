package dev.weir.function.core;

import static dev.weir.engine.library.Declaration.declare;

import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.function.operator.StatelessFunction;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The stream function {@code pol2Cart}. */
public final class PolarCoordinates {
    private static final String NAME = "pol2Cart";
    private static final Parameter THETA = Parameter.of("theta", Type.DOUBLE);
    private static final Parameter RHO = Parameter.of("rho", Type.DOUBLE);
    private static final Attribute X = new Attribute("x", Type.DOUBLE);
    private static final Attribute Y = new Attribute("y", Type.DOUBLE);

    public static final List<Definition> ALL = List.of(
            declare(NAME, "Adds the Cartesian coordinates of the point at `theta` degrees and distance `rho`.")
                    .takes(THETA, RHO)
                    .returns(Result.adding(X, Y))
                    .stream(PolarCoordinates::compile),
            declare(
                    NAME,
                    "Adds the Cartesian coordinates of the point at `theta` degrees, distance `rho` and height `z`.")
                    .takes(THETA, RHO, Parameter.of("z", Type.DOUBLE))
                    .returns(Result.adding(X, Y, new Attribute("z", Type.DOUBLE)))
                    .stream(PolarCoordinates::compile));

    private PolarCoordinates() {}

    private static Function<Site, Operator> compile(Arguments arguments) {
        Evaluator[] operands = arguments.from(0);
        return site -> StatelessFunction.adding(site, NAME, event -> cartesian(Evaluator.evaluateAll(operands, event)));
    }

    private static @Nullable Object[] cartesian(@Nullable Object[] polar) {
        @Nullable Object[] cartesian = new Object[polar.length];
        if (polar[0] instanceof Double theta && polar[1] instanceof Double rho) {
            cartesian[0] = rho * StrictMath.cos(Math.toRadians(theta));
            cartesian[1] = rho * StrictMath.sin(Math.toRadians(theta));
        }
        System.arraycopy(polar, 2, cartesian, 2, polar.length - 2);
        return cartesian;
    }
}
