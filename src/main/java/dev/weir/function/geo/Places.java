package dev.weir.function.geo;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** Compiles the arguments that say where something is. A constant is judged at once, and anything else for each event. */
final class Places {
    /** Comparing two geometries can cost the product of their sizes, so events get the smaller allowance. */
    private static final int MOST_POSITIONS_IN_EVENT = 1000;

    private static final int MOST_POSITIONS_IN_CONSTANT = 20_000;

    static final Parameter LONGITUDE = Parameter.of("longitude", Type.DOUBLE);
    static final Parameter LATITUDE = Parameter.of("latitude", Type.DOUBLE);
    static final Parameter GEOMETRY = Parameter.of("geo.json.geometry", Type.STRING);
    static final Parameter FENCE = Parameter.of("geo.json.geometry.fence", Type.STRING);
    static final Parameter RADIUS = Parameter.of("radius", Type.DOUBLE);

    /** An argument whose value is null if any part of it is. */
    interface Operand<T> {
        @Nullable
        T of(Event event);

        default T required(Event event, String name) {
            T value = of(event);
            if (value == null) {
                throw new EventException(name + " is null");
            }
            return value;
        }
    }

    private Places() {}

    static Operand<Coordinate> position(Arguments arguments, int longitude, int latitude) {
        judge(arguments, longitude, value -> Earth.position((Double) value, 0));
        judge(arguments, latitude, value -> Earth.position(0, (Double) value));
        return event -> arguments.get(longitude).evaluate(event) instanceof Double east
                        && arguments.get(latitude).evaluate(event) instanceof Double north
                ? Earth.position(east, north)
                : null;
    }

    static Operand<Double> radius(Arguments arguments, int index) {
        judge(arguments, index, value -> Earth.radius((Double) value));
        return event -> arguments.get(index).evaluate(event) instanceof Double metres ? Earth.radius(metres) : null;
    }

    /** GeoJSON at this index, or else a longitude there and a latitude after it. */
    static Operand<Shape> shape(Arguments arguments, int index) {
        if (arguments.type(index) == Type.DOUBLE) {
            Operand<Coordinate> position = position(arguments, index, index + 1);
            return event -> {
                Coordinate found = position.of(event);
                return found == null ? null : Shape.at(found);
            };
        }
        return judge(arguments, index, text -> new Shape(GeoJson.read((String) text, MOST_POSITIONS_IN_CONSTANT)))
                .<Operand<Shape>>map(constant -> event -> constant)
                .orElseGet(() -> new ChangingShape(arguments.get(index)));
    }

    private static <T> Optional<T> judge(Arguments arguments, int index, Function<Object, T> reader) {
        try {
            return arguments.literal(index).map(reader);
        } catch (EventException unfit) {
            throw arguments.invalid(EventException.describe(unfit));
        }
    }

    /** Event after event often brings the same fence, so the last one is not read again. */
    private static final class ChangingShape implements Operand<Shape> {
        private final Evaluator source;
        private @Nullable String lastText;
        private @Nullable Shape last;

        ChangingShape(Evaluator source) {
            this.source = source;
        }

        @Override
        public @Nullable Shape of(Event event) {
            if (!(source.evaluate(event) instanceof String text)) {
                return null;
            }
            if (!text.equals(lastText)) {
                last = new Shape(GeoJson.read(text, MOST_POSITIONS_IN_EVENT));
                lastText = text;
            }
            return last;
        }
    }
}
