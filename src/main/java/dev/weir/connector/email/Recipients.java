package dev.weir.connector.email;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The addresses of one header. The list is split before values go in, so only a placeholder by itself can give several. */
final class Recipients {
    private static final int MOST = 100;

    private final String option;
    private final List<Template> items;

    Recipients(Options options, OptionDeclaration declaration, List<Attribute> attributes) {
        this.option = declaration.name();
        this.items = options.find(declaration).stream()
                .flatMap(list -> split(list.value())
                        .map(item -> item(new Option(item, list.written(), list.span()), attributes)))
                .toList();
    }

    private static Stream<String> split(String list) {
        return Stream.of(list.split(",", -1)).map(String::strip).filter(item -> !item.isEmpty());
    }

    private Template item(Option item, List<Attribute> attributes) {
        Template template = new Template(item, attributes, before -> this::part);
        if (template.isFixed() && Mailbox.parse(item.value()).isEmpty()) {
            throw item.span()
                    .error(
                            "option '" + option + "' holds something that is not an email address",
                            "write a@example.com or Name <a@example.com>, with commas between addresses");
        }
        return template;
    }

    private String part(@Nullable Object value) {
        if (value == null) {
            throw new EventException("a part of an address in '" + option + "' is null");
        }
        return Values.text(value);
    }

    boolean isEmpty() {
        return items.isEmpty();
    }

    /** Throws {@link EventException}. The cause quotes no address, since part of one may be a variable's value. */
    List<Mailbox> render(@Nullable Object[] values) {
        List<Mailbox> all = items.stream()
                .flatMap(item -> item.isWholeValue() ? listed(item.wholeValue(values)) : Stream.of(item.render(values)))
                .limit(MOST + 1)
                .map(text -> Mailbox.parse(text)
                        .orElseThrow(() -> new EventException(
                                "'" + option + "' holds something that is not an email address for this event")))
                .toList();
        if (all.size() > MOST) {
            throw new EventException("'" + option + "' holds more than " + MOST + " addresses");
        }
        return all;
    }

    private static Stream<String> listed(@Nullable Object value) {
        if (value instanceof Collection<?> addresses) {
            return addresses.stream().map(Values::text);
        }
        return value == null ? Stream.empty() : split(Values.text(value));
    }
}
