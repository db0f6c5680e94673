package dev.weir.streamql.declaration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Everything that a worker can name without defining it. */
public final class Vocabulary {
    private final List<Signature> signatures;
    private final List<Component> components;
    private final Map<String, List<Signature>> byName = new HashMap<>();

    public Vocabulary(List<Signature> signatures, List<Component> components) {
        this.signatures = List.copyOf(signatures);
        this.components = List.copyOf(components);
        for (Signature signature : signatures) {
            for (String name : signature.names()) {
                byName.computeIfAbsent(name.toLowerCase(Locale.ROOT), unused -> new ArrayList<>())
                        .add(signature);
            }
        }
    }

    public List<Signature> signatures() {
        return signatures;
    }

    /** The overloads with this name, of every kind. */
    public List<Signature> signatures(String name) {
        return byName.getOrDefault(name.toLowerCase(Locale.ROOT), List.of());
    }

    public List<Component> components(Component.Role role) {
        return components.stream().filter(component -> component.role() == role).toList();
    }
}
