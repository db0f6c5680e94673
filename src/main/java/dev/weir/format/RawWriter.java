package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.plan.Options;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the content of a message that was kept whole. */
final class RawWriter implements MessageWriter {
    static final Component COMPONENT = new Component(
            Component.Role.SINK_FORMAT,
            "raw",
            List.of(),
            "The bytes of `content`, in a stream that starts with `(content string, base64 bool, metadata object)`.",
            List.of());

    RawWriter(Options options, List<Attribute> attributes) {
        RawMessage.requireAttributes(attributes, options.span());
    }

    @Override
    public String contentType() {
        return "application/octet-stream";
    }

    @Override
    public String write(@Nullable Object[] values) {
        return RawMessage.text(bytes(values))
                .orElseThrow(() -> new EventException("the content is not UTF-8, and this sink carries only text"));
    }

    @Override
    public byte[] bytes(@Nullable Object[] values) {
        return RawMessage.of(values).content();
    }

    @Override
    public boolean isText(byte[] message) {
        return RawMessage.text(message).isPresent();
    }
}
