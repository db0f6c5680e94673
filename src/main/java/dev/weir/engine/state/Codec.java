package dev.weir.engine.state;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** How the content of a queue or of a value is stored. */
record Codec<T>(BiConsumer<Encoder, T> writer, Function<Decoder, T> reader) {
    static final Codec<Event> EVENT =
            new Codec<>(Encoder::event, decoder -> new Event(decoder.number(), decoder.values()));

    @SuppressWarnings("unchecked")
    static <T> Codec<T> value() {
        return new Codec<>(Encoder::value, decoder -> (T) requireNonNull(decoder.value()));
    }
}
