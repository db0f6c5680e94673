package dev.weir.format.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.squareup.wire.FieldEncoding;
import com.squareup.wire.Syntax;
import com.squareup.wire.schema.EnumType;
import com.squareup.wire.schema.ErrorCollector;
import com.squareup.wire.schema.Field;
import com.squareup.wire.schema.Field.EncodeMode;
import com.squareup.wire.schema.Linker;
import com.squareup.wire.schema.Loader;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.MessageType;
import com.squareup.wire.schema.Options;
import com.squareup.wire.schema.ProtoFile;
import com.squareup.wire.schema.ProtoMember;
import com.squareup.wire.schema.ProtoType;
import com.squareup.wire.schema.Schema;
import com.squareup.wire.schema.Type;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The messages that the text of a .proto file defines. */
final class ProtoText {
    /** A message, and its position among the messages of the file and of each that encloses it. */
    record Declared(MessageType type, List<Integer> indexes) {}

    private final ProtoFile file;
    private final Schema linked;
    private final Map<ProtoType, ProtoMessage> messages = new HashMap<>();

    /** Throws some {@link RuntimeException} that says what is wrong, and where. */
    ProtoText(String text) {
        this.file = parse("schema.def", text);
        this.linked = new Linker(new BundledFiles(), new ErrorCollector(), true, true).link(List.of(file));
    }

    private static ProtoFile parse(String name, String text) {
        return ProtoFile.Companion.get(ProtoParser.Companion.parse(Location.get(name), text));
    }

    /** In the order of the text. */
    List<Declared> declared() {
        List<Declared> all = new ArrayList<>();
        collect(file.getTypes(), List.of(), all);
        return all;
    }

    private static void collect(List<Type> types, List<Integer> outer, List<Declared> all) {
        int index = 0;
        for (Type type : types) {
            if (type instanceof MessageType message) {
                List<Integer> indexes =
                        Stream.concat(outer.stream(), Stream.of(index++)).toList();
                all.add(new Declared(message, indexes));
                collect(message.getNestedTypes(), indexes, all);
            }
        }
    }

    ProtoMessage message(MessageType type) {
        ProtoMessage known = messages.get(type.getType());
        if (known != null) {
            return known;
        }
        ProtoMessage message = new ProtoMessage();
        messages.put(type.getType(), message);
        type.getFieldsAndOneOfFields().forEach(field -> message.add(field(type, field)));
        return message;
    }

    private ProtoField field(MessageType owner, Field field) {
        ProtoKind kind = kind(requireNonNull(field.getType()));
        EncodeMode mode = mode(owner, field, kind);
        List<String> rivals = owner.getOneOfs().stream()
                .filter(oneOf -> oneOf.getFields().contains(field))
                .flatMap(oneOf -> oneOf.getFields().stream())
                .map(Field::getName)
                .filter(name -> !name.equals(field.getName()))
                .toList();
        return new ProtoField(field.getName(), field.getTag(), kind, mode, fallback(field, kind, mode), rivals);
    }

    /** Wire's own mode, but as protoc has it: a message has presence, and proto3 also packs bools and enums. */
    private static EncodeMode mode(MessageType owner, Field field, ProtoKind kind) {
        EncodeMode mode = requireNonNull(field.getEncodeMode());
        if (mode == EncodeMode.OMIT_IDENTITY && kind instanceof ProtoMessage) {
            return EncodeMode.NULL_IF_ABSENT;
        }
        boolean packs = mode == EncodeMode.REPEATED
                && owner.getSyntax() == Syntax.PROTO_3
                && kind.encoding() != FieldEncoding.LENGTH_DELIMITED
                && field.getOptions().get(ProtoMember.get(Options.FIELD_OPTIONS, "packed")) == null;
        return packs ? EncodeMode.PACKED : mode;
    }

    private static @Nullable Object fallback(Field field, ProtoKind kind, EncodeMode mode) {
        String declared = field.getDefault();
        if (mode == EncodeMode.OMIT_IDENTITY) {
            return kind.zero();
        }
        if (declared == null || mode == EncodeMode.REQUIRED || field.isOneOf()) {
            return null;
        }
        return kind instanceof ProtoScalar scalar ? scalar.parse(declared) : declared;
    }

    private ProtoKind kind(ProtoType type) {
        if (type.isMap()) {
            ProtoMessage entry = new ProtoMessage();
            entry.add(entryField(ProtoField.KEY, 1, requireNonNull(type.getKeyType())));
            entry.add(entryField(ProtoField.VALUE, 2, requireNonNull(type.getValueType())));
            return entry;
        }
        if (type.isScalar()) {
            return ProtoScalar.valueOf(type.toString().toUpperCase(Locale.ROOT));
        }
        Type named = requireNonNull(linked.getType(type));
        return named instanceof EnumType enumeration ? new ProtoEnum(enumeration) : message((MessageType) named);
    }

    private ProtoField entryField(String name, int number, ProtoType type) {
        ProtoKind kind = kind(type);
        return new ProtoField(name, number, kind, EncodeMode.NULL_IF_ABSENT, kind.zero(), List.of());
    }

    /** The well-known files that Wire's jar holds. Wire's own loader cannot read them in a native image. */
    private static final class BundledFiles implements Loader {
        private static final Pattern NAMES =
                Pattern.compile("(google/protobuf/(any|descriptor|duration|empty|field_mask|struct|timestamp|wrappers)"
                        + "|wire/extensions)\\.proto");

        @Override
        public ProtoFile load(String path) {
            if (!NAMES.matcher(path).matches()) {
                throw new IllegalArgumentException("Weir has no file " + path + "; paste its messages into the text");
            }
            try (InputStream content = requireNonNull(Linker.class.getResourceAsStream("/" + path))) {
                return parse(path, new String(content.readAllBytes(), UTF_8));
            } catch (IOException unreadable) {
                throw new UncheckedIOException(unreadable);
            }
        }

        @Override
        public Loader withErrors(ErrorCollector errors) {
            return this;
        }
    }
}
