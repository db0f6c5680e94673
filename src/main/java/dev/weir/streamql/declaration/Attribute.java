package dev.weir.streamql.declaration;

import java.util.List;

public record Attribute(String name, Type type) {
    public static List<String> names(List<Attribute> attributes) {
        return attributes.stream().map(Attribute::name).toList();
    }

    /** The position of the attribute with that name, or -1. */
    public static int indexOf(List<Attribute> attributes, String name) {
        for (int i = 0; i < attributes.size(); i++) {
            if (attributes.get(i).name.equals(name)) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public String toString() {
        return name + " " + type;
    }
}
