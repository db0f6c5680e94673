package dev.weir.format;

import static java.util.Objects.requireNonNullElse;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Options that come as several named values. */
final class KeyedOptions {
    private static final Pattern LISTED =
            Pattern.compile("(?s)\\G\\s*+'?([^\\s='\",&{}]++)'?\\s*+=\\s*+(?:'(.*?)'|\"(.*?)\")\\s*+(?:,\\s*+|$)");

    private KeyedOptions() {}

    /** The members of a family by their own names, in the order written. */
    static Map<String, Option> members(Options options, OptionDeclaration family) {
        Map<String, Option> members = new LinkedHashMap<>();
        options.given().forEach((key, option) -> family.member(key).ifPresent(name -> members.put(name, option)));
        return members;
    }

    /**
     * The parts of a payload that is written as {@code payload="a='x', b='y'"} or as {@code payload.a='x'}.
     * There are none if it is written otherwise, or not at all.
     */
    static Map<String, Option> payload(Options options, OptionDeclaration whole, OptionDeclaration family) {
        Map<String, Option> parts = members(options, family);
        Option list = options.find(whole).orElse(null);
        if (list == null) {
            return parts;
        }
        if (!parts.isEmpty()) {
            throw list.span().error("the payload is given both whole and in parts", "keep one");
        }
        Matcher item = LISTED.matcher(list.value());
        int end = 0;
        while (item.find()) {
            Option part = new Option(requireNonNullElse(item.group(2), item.group(3)), list.written(), list.span());
            if (parts.put(item.group(1), part) != null) {
                throw list.span().error("this payload has a key twice", "keep one");
            }
            end = item.end();
        }
        if (end > 0 && end < list.value().length()) {
            throw list.span()
                    .error("cannot read the payload at character " + (end + 1), "write \"key='value', key='value'\"");
        }
        return parts;
    }

    /** A part is the name of an attribute, a constant between backticks, or a template. */
    static Function<@Nullable Object[], @Nullable Object> field(Option part, List<Attribute> attributes) {
        String text = part.value();
        if (text.matches("(?s)`.*`")) {
            return values -> text.substring(1, text.length() - 1);
        }
        int slot = Attribute.indexOf(
                attributes, text.replaceFirst("^\\{\\{(.*)}}$", "$1").strip());
        if (slot >= 0) {
            return values -> values[slot];
        }
        Template template = new Template(part, attributes, before -> Template::textOrEmpty);
        if (template.isFixed()) {
            throw part.span()
                    .error(
                            "a value of this payload is neither an attribute nor a template",
                            "write a constant between backticks, as in kind='`order`'");
        }
        return template::render;
    }
}
