package dev.weir.streamql.declaration;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A parameter of a function or a window. An argument of a narrower type is widened to the first type
 * that fits. All the shared parameters of a call are widened to one type.
 *
 * @param fallback the value of an optional parameter that is left out; with none, the call is shorter
 */
public record Parameter(
        String name,
        List<Type> types,
        Presence presence,
        @Nullable Object fallback,
        boolean isConstant,
        boolean isShared) {
    public enum Presence {
        REQUIRED,
        OPTIONAL,
        /** Any number of arguments, none included. */
        REPEATED
    }

    public static Parameter of(String name, Type... types) {
        return new Parameter(name, List.of(types), Presence.REQUIRED, null, false, false);
    }

    public static Parameter any(String name) {
        return of(name, Type.values());
    }

    public static Parameter number(String name) {
        return of(name, Type.INT, Type.LONG, Type.FLOAT, Type.DOUBLE);
    }

    /** Must be written as a literal. */
    public Parameter constant() {
        return new Parameter(name, types, presence, fallback, true, isShared);
    }

    public Parameter shared() {
        return new Parameter(name, types, presence, fallback, isConstant, true);
    }

    public Parameter optional() {
        return new Parameter(name, types, Presence.OPTIONAL, null, isConstant, isShared);
    }

    public Parameter orElse(Object value) {
        return new Parameter(name, types, Presence.OPTIONAL, value, isConstant, isShared);
    }

    public Parameter repeated() {
        return new Parameter(name, types, Presence.REPEATED, null, isConstant, isShared);
    }

    @Override
    public String toString() {
        String accepted = types.size() == Type.values().length
                ? "any"
                : types.equals(number(name).types)
                        ? "number"
                        : types.stream().map(Type::toString).collect(joining("|"));
        String written = name + " " + (isConstant ? "constant " : "") + accepted;
        return switch (presence) {
            case REQUIRED -> written;
            case REPEATED -> written + "...";
            case OPTIONAL ->
                "[" + written
                        + (fallback == null
                                ? ""
                                : " = " + (fallback instanceof String ? "'" + fallback + "'" : fallback))
                        + "]";
        };
    }
}
