package radcal.pipeline.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** Finds the files under {@code config/} that were meant as an instrument's profile, and are not read. */
public final class Strays {
    private static final int MOST_EDITS = 2;

    private Strays() {}

    /** A sentence for each, of those that were meant for some instruments. */
    public static List<String> of(Store store, Collection<String> instruments) {
        List<String> sentences = new ArrayList<>();
        store.list(Keys.PROFILE.folder())
                .map(Store.Entry::key)
                .filter(key -> key.matches("(?i)config/[^/]+\\.(ya?ml|json)(\\.txt)?"))
                .forEach(key -> {
                    String name = key.substring(Keys.PROFILE.folder().length())
                            .replaceFirst("(?i)\\.(ya?ml|json)(\\.txt)?$", "");
                    boolean profile = key.equals(Profiles.key(name));
                    instruments.stream()
                            .filter(meant -> !key.equals(Profiles.key(meant))
                                    && (profile
                                            ? edits(name.toLowerCase(Locale.ROOT), meant.toLowerCase(Locale.ROOT))
                                                            <= Math.min(MOST_EDITS, meant.length() / 4)
                                                    && store.head(Profiles.key(meant))
                                                            .isEmpty()
                                                    && !isInstrument(store, name)
                                            : name.equalsIgnoreCase(meant)))
                            .findFirst()
                            .ifPresent(meant -> sentences.add(Text.of(
                                    "{} is not read for {}. If it is that instrument's profile, rename it to {}.",
                                    key,
                                    meant,
                                    Profiles.key(meant))));
                });
        return sentences;
    }

    /** Whether a profile is that of an instrument of its own. */
    private static boolean isInstrument(Store store, String name) {
        return Profiles.isBuiltIn(name)
                || store.folders(Keys.UPLOAD.folder()).stream()
                        .anyMatch(function ->
                                store.folders(Keys.UPLOAD.folder(function)).contains(name))
                || store.read(Profiles.key(name))
                        .filter(blob -> new String(blob.bytes(), UTF_8).contains("extends"))
                        .isPresent();
    }

    /** Levenshtein's distance. */
    private static int edits(String one, String other) {
        int[] row = IntStream.rangeClosed(0, other.length()).toArray();
        for (int i = 0; i < one.length(); i++) {
            int[] next = new int[row.length];
            next[0] = i + 1;
            for (int j = 0; j < other.length(); j++) {
                next[j + 1] = Math.min(
                        Math.min(next[j], row[j + 1]) + 1, row[j] + (one.charAt(i) == other.charAt(j) ? 0 : 1));
            }
            row = next;
        }
        return row[other.length()];
    }
}
