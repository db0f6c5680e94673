package dev.weir.function.json;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.JsonQuery;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Prepared;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A JSONPath that is read under a budget. Scans, unions and filters can each multiply the work, so such a
 * path sees the document through views that charge for every step.
 */
final class MeteredPath {
    private static final long MOST_STEPS = 100_000_000;

    /** The library spells out the path to each value that it visits, so a visit costs that path's length. */
    private static final int STEPS_FOR_A_LEVEL = 16;

    /** The library learns of a missing index from an exception. */
    private static final int STEPS_FOR_A_MISS = 1000;

    private static final Pattern DIRECT = Pattern.compile("\\$?[\\w-]*+(?:\\.[\\w-]++|\\[\\d++])*+");

    private final JsonQuery query;
    private final boolean isDirect;
    private long stepsLeft;

    /** The path that an argument gives. What a filter or a function does with the values it has read is not metered. */
    static Prepared<MeteredPath> at(Arguments arguments, int index) {
        boolean isConstant = arguments.literal(index).isPresent();
        return Prepared.ofText(arguments, index, text -> {
            if (!isConstant && text.contains("(")) {
                throw new EventException("only a constant JSONPath may have a filter or a function");
            }
            return new MeteredPath(text);
        });
    }

    private MeteredPath(String text) {
        if (text.contains("?") && text.contains("=~")) {
            throw new EventException("a filter cannot use =~; tokenize the array and use regex:matches");
        }
        this.query = new JsonQuery(text);
        this.isDirect = DIRECT.matcher(text).matches();
    }

    /** Gives {@link JsonQuery#MISSING} where the path leads nowhere. */
    @Nullable
    Object read(@Nullable Object root) {
        if (isDirect) {
            return query.read(root);
        }
        stepsLeft = MOST_STEPS;
        Object found = query.read(view(root, 0));
        // A list that the library made may hold the same part many times over.
        return found instanceof Collection<?> items && !(found instanceof View)
                ? Limits.checked(plainList(items))
                : plain(found);
    }

    /** Whether the path found something. The library gives an empty list where a scan or a filter found nothing. */
    boolean exists(@Nullable Object root) {
        stepsLeft = MOST_STEPS;
        Object found = query.read(isDirect ? root : view(root, 0));
        return found != JsonQuery.MISSING
                && (isDirect || found instanceof View || !(found instanceof List<?> matches && matches.isEmpty()));
    }

    private @Nullable Object view(@Nullable Object value, long trail) {
        charge(trail + (value instanceof String text ? text.length() : 0));
        if (value instanceof Map<?, ?> map) {
            return new MapView(map, trail + STEPS_FOR_A_LEVEL);
        }
        return value instanceof List<?> list ? new ListView(list, trail + STEPS_FOR_A_LEVEL) : value;
    }

    private void charge(long steps) {
        stepsLeft -= steps;
        if (stepsLeft < 0) {
            throw new EventException("the JSONPath takes more than " + MOST_STEPS + " steps; simplify it");
        }
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof View view) {
            return view.original();
        }
        if (value instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> plain = new LinkedHashMap<>();
            map.forEach((key, item) -> plain.put(key, plain(item)));
            return plain;
        }
        return value instanceof Collection<?> items ? plainList(items) : value;
    }

    private static List<@Nullable Object> plainList(Collection<?> items) {
        List<@Nullable Object> plain = new ArrayList<>(items.size());
        items.forEach(item -> plain.add(plain(item)));
        return plain;
    }

    private interface View {
        Object original();
    }

    private final class ListView extends AbstractList<@Nullable Object> implements View {
        private final List<?> list;
        private final long trail;

        ListView(List<?> list, long trail) {
            this.list = list;
            this.trail = trail;
        }

        @Override
        public @Nullable Object get(int index) {
            if (index < 0 || index >= list.size()) {
                charge(STEPS_FOR_A_MISS);
            }
            return view(list.get(index), trail);
        }

        @Override
        public int size() {
            return list.size();
        }

        @Override
        public Object original() {
            return list;
        }
    }

    private final class MapView extends AbstractMap<String, @Nullable Object> implements View {
        private final Map<?, ?> map;
        private final long trail;

        MapView(Map<?, ?> map, long trail) {
            this.map = map;
            this.trail = trail;
        }

        @Override
        public boolean containsKey(@Nullable Object key) {
            charge(trail);
            return map.containsKey(key);
        }

        @Override
        public @Nullable Object get(@Nullable Object key) {
            return view(map.get(key), trail + String.valueOf(key).length());
        }

        @Override
        public Set<String> keySet() {
            charge((long) STEPS_FOR_A_LEVEL * map.size());
            return map.keySet().stream().map(Values::text).collect(Collectors.toCollection(LinkedHashSet::new));
        }

        @Override
        public Set<Map.Entry<String, @Nullable Object>> entrySet() {
            Map<String, @Nullable Object> views = new LinkedHashMap<>();
            keySet().forEach(key -> views.put(key, get(key)));
            return views.entrySet();
        }

        @Override
        public int size() {
            return map.size();
        }

        @Override
        public Object original() {
            return map;
        }
    }
}
