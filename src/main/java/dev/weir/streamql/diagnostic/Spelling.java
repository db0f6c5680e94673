package dev.weir.streamql.diagnostic;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Advice for a name that is not known. */
public final class Spelling {
    private static final int MOST_LISTED = 12;

    private Spelling() {}

    /** Names the nearest known name, or else lists the known names if they are few. */
    public static String advice(String name, Collection<String> known) {
        return nearest(name, known)
                .map(nearest -> "did you mean '" + nearest + "'?")
                .orElseGet(() ->
                        known.isEmpty() || known.size() > MOST_LISTED ? "" : "use one of: " + String.join(", ", known));
    }

    public static Optional<String> nearest(String name, Collection<String> known) {
        int allowed = Math.min(3, Math.max(1, name.length() / 3));
        Function<String, Integer> distance =
                candidate -> distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        return known.stream()
                .filter(candidate -> Math.abs(candidate.length() - name.length()) <= allowed)
                .filter(candidate -> distance.apply(candidate) <= Math.min(allowed, name.length() - 1))
                .min(Comparator.comparing(distance));
    }

    /** Edit distance, with a swap of two neighbours counted as one edit. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
