package radcal.pipeline.store;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A key under {@code in/}. One in the wrong place has a blank instrument or an unknown function, and is rejected when it runs. */
public record Upload(String key, String function, String instrument, String name) {

    private static final List<String> IGNORED_WITHIN = List.of("/.", "/~$", "/__macosx/", "//");
    private static final List<String> IGNORED_AT_END = List.of(
            "/",
            "~",
            "_$folder$",
            "/__macosx",
            ".part",
            ".partial",
            ".tmp",
            ".temp",
            ".crdownload",
            ".download",
            ".filepart",
            ".swp",
            "/thumbs.db",
            "/desktop.ini");

    /** The upload at a key; empty for keys outside {@code in/}, folder markers, and hidden or partial files. */
    public static Optional<Upload> of(String key) {
        if (!Keys.UPLOAD.isAbove(key) || key.indexOf('\0') >= 0 || isIgnored(key.toLowerCase(Locale.ROOT))) {
            return Optional.empty();
        }
        String[] parts = key.split("/", 4);
        return Optional.of(new Upload(
                key, parts.length > 2 ? parts[1] : "", parts.length > 3 ? parts[2] : "", parts[parts.length - 1]));
    }

    private static boolean isIgnored(String key) {
        for (String part : IGNORED_WITHIN) {
            if (key.contains(part)) {
                return true;
            }
        }
        for (String ending : IGNORED_AT_END) {
            if (key.endsWith(ending)) {
                return true;
            }
        }
        return false;
    }

    /** The upload of a name for a function and instrument. */
    public static Upload of(String function, String instrument, String name) {
        return new Upload(Keys.UPLOAD.of(function, instrument, name), function, instrument, name);
    }

    /** The key of one of this upload's products. */
    public String product(String file) {
        return Keys.PRODUCT.folder() + key.substring(Keys.UPLOAD.folder().length()) + "/" + file;
    }
}
