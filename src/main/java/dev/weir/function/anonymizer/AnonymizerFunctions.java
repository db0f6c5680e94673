package dev.weir.function.anonymizer;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.VOLATILE;

import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Sha256;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** The functions named {@code pii:…}. */
public final class AnonymizerFunctions {
    private static final Parameter TEXT = Parameter.of("text", Type.STRING);
    private static final Parameter KIND = Parameter.of("kind", Type.STRING);

    public static final List<Definition> ALL = List.of(
            declare(
                            "pii:fake",
                            "A made-up value of the kind, such as 'NAME_FULLNAME'. The same text always gives the same one, in any installation, so whoever can guess the text can confirm it.")
                    .takes(TEXT, KIND)
                    .returns(Type.STRING)
                    .scalar(AnonymizerFunctions::fake),
            declare(
                            "pii:fake",
                            "A made-up value of the kind. If fresh, it is drawn at random each time and tells nothing of the text.")
                    .takes(TEXT, KIND, Parameter.of("fresh", Type.BOOL))
                    .returns(Type.STRING)
                    .is(VOLATILE)
                    .scalar(AnonymizerFunctions::fake));

    private AnonymizerFunctions() {}

    private static Evaluator fake(Arguments arguments) {
        Prepared<FakeKind> kinds = Prepared.ofText(arguments, 1, FakeKind::named);
        return Strict.of(arguments, values -> {
            FakeKind kind = kinds.from(values[1]);
            boolean fresh = values.length > 2 && (Boolean) values[2];
            return Fakes.SHARED.make(
                    kind, fresh ? ThreadLocalRandom.current().nextLong() : seed(kind, (String) values[0]));
        });
    }

    private static long seed(FakeKind kind, String text) {
        return ByteBuffer.wrap(Sha256.of(kind + ":" + text)).getLong();
    }
}
