package dev.weir.streamql.check;

import static java.util.stream.Collectors.joining;

import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Parameter.Presence;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.declaration.Signature.Kind;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.ScriptPlan;
import dev.weir.streamql.syntax.ExpressionSyntax.Invocation;
import dev.weir.streamql.syntax.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Picks the signature that a call means, and fits the arguments to it. */
final class Overloads {
    private Overloads() {}

    /** The overloads of a name that are of the wanted kinds. There is at least one. */
    static List<Signature> named(Checking checking, Name name, Kind... wanted) {
        List<Kind> kinds = List.of(wanted);
        ScriptPlan script = checking.scripts.get(name.text());
        List<Signature> named =
                script == null ? checking.vocabulary.signatures(name.text()) : List.of(script.signature());
        List<Signature> fitting = named.stream()
                .filter(signature -> kinds.contains(signature.kind()))
                .toList();
        if (!fitting.isEmpty()) {
            return fitting;
        }
        String what = wanted[0] == Kind.WINDOW ? "window" : wanted[0] == Kind.STREAM ? "stream function" : "function";
        List<String> known = checking.vocabulary.signatures().stream()
                .filter(signature -> kinds.contains(signature.kind()))
                .flatMap(signature -> signature.names().stream())
                .distinct()
                .collect(Collectors.toCollection(ArrayList::new));
        known.addAll(checking.scripts.keySet());
        throw name.span()
                .error(
                        "there is no " + what + " '" + name + "'",
                        named.isEmpty() ? Spelling.advice(name.text(), known) : usage(named.get(0)));
    }

    private static String usage(Signature signature) {
        return switch (signature.kind()) {
            case WINDOW -> "it is a window: FROM Stream WINDOW " + signature.name() + "(…)";
            case STREAM -> "it is a stream function: FROM Stream#" + signature.name() + "(…)";
            case SCALAR, AGGREGATE -> "it is a function: SELECT " + signature.name() + "(…)";
        };
    }

    static Expression.Call resolve(List<Signature> overloads, Invocation call, List<Expression> arguments) {
        List<InvalidWorkerException> misfits = new ArrayList<>();
        for (Signature signature : overloads) {
            Optional<List<Parameter>> parameters = spread(signature.parameters(), arguments.size());
            try {
                if (parameters.isPresent()) {
                    return fit(signature, parameters.get(), call, arguments);
                }
            } catch (InvalidWorkerException misfit) {
                misfits.add(misfit);
            }
        }
        if (misfits.size() == 1) {
            throw misfits.get(0);
        }
        throw call.span()
                .error(
                        call.name() + " does not take ("
                                + arguments.stream()
                                        .map(argument -> argument.type().toString())
                                        .collect(joining(", ")) + ")",
                        "use " + overloads.stream().map(Signature::toString).collect(joining(" or ")));
    }

    /** The parameter for each of so many arguments, if that many can be taken. */
    private static Optional<List<Parameter>> spread(List<Parameter> parameters, int arguments) {
        int spare = arguments
                - (int) parameters.stream()
                        .filter(parameter -> parameter.presence() == Presence.REQUIRED)
                        .count();
        List<Parameter> spread = new ArrayList<>();
        for (Parameter parameter : parameters) {
            int optional = Math.max(0, parameter.presence() == Presence.REPEATED ? spare : Math.min(1, spare));
            boolean required = parameter.presence() == Presence.REQUIRED;
            spread.addAll(Collections.nCopies(required ? 1 : optional, parameter));
            spare -= required ? 0 : optional;
        }
        return spare == 0 ? Optional.of(spread) : Optional.empty();
    }

    private static Expression.Call fit(
            Signature signature, List<Parameter> parameters, Invocation call, List<Expression> arguments) {
        List<Expression> fitted = new ArrayList<>();
        List<Expression> shared = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            fitted.add(fit(
                    call,
                    parameters.get(i),
                    arguments.get(i),
                    call.arguments().get(i).span()));
            if (parameters.get(i).isShared()) {
                shared.add(fitted.get(i));
            }
        }
        Type sharedType = Widening.common(shared)
                .orElseThrow(() -> call.span()
                        .error(
                                call.name() + " needs values of one type, but these are "
                                        + shared.stream()
                                                .map(value -> value.type().toString())
                                                .distinct()
                                                .collect(joining(" and ")),
                                "use convert(…) to make them alike"));
        for (int i = 0; i < arguments.size(); i++) {
            if (parameters.get(i).isShared()) {
                fitted.set(i, Widening.to(sharedType, fitted.get(i)));
            }
        }
        for (Parameter parameter : signature.parameters()) {
            if (parameter.fallback() != null && !parameters.contains(parameter)) {
                fitted.add(new Expression.Constant(parameter.fallback(), Type.of(parameter.fallback())));
            }
        }
        return new Expression.Call(
                signature, List.copyOf(fitted), resultType(signature.result(), sharedType, call, fitted), call.span());
    }

    private static Expression fit(Invocation call, Parameter parameter, Expression argument, Span span) {
        String what = "'" + parameter.name() + "' of " + call.name();
        if (parameter.isConstant() && (!(argument instanceof Expression.Constant) || Widening.isNull(argument))) {
            throw span.error(what + " must be a constant", "write its value here");
        }
        if (parameter.types().contains(argument.type())) {
            return argument;
        }
        return parameter.types().stream()
                .filter(type -> Widening.fits(argument, type))
                .findFirst()
                .map(type -> Widening.to(type, argument))
                .orElseThrow(() -> span.error(
                        what + " must be "
                                + parameter.types().stream()
                                        .map(Type::described)
                                        .collect(joining(" or ")) + ", but this is "
                                + argument.type().described(),
                        "use convert(…, '"
                                + parameter.types().get(parameter.types().size() - 1) + "')"));
    }

    private static Type resultType(Result result, Type sharedType, Invocation call, List<Expression> arguments) {
        if (result instanceof Result.Fixed fixed) {
            return fixed.type();
        }
        if (result instanceof Result.NamedBy named) {
            Object name = ((Expression.Constant) arguments.get(named.argument())).value();
            return Attributes.type(new Name(
                    String.valueOf(name), call.arguments().get(named.argument()).span()));
        }
        return sharedType;
    }
}
