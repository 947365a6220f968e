package radcal.pipeline.document;

import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** A document that holds values of one type by name, under one field. */
public record Keyed<T>(String key, String field, Class<T> type, int format) {
    /** In the format of its type. */
    public Keyed(String key, String field, Class<T> type) {
        this(key, field, type, Json.formatOf(type));
    }

    /** A document with one entry for each upload that contributes to it, by the upload's name. */
    public static <T> Keyed<T> ledger(String key, Class<T> type) {
        return new Keyed<>(key, "entries", type);
    }

    /** A document with one entry for each day, by its ISO date. */
    public static <T> Keyed<T> days(String key, Class<T> type) {
        return new Keyed<>(key, "days", type);
    }

    /** The last part of a document's key, without its ending. */
    public static String nameOf(String key) {
        return key.substring(key.lastIndexOf('/') + 1, key.lastIndexOf('.'));
    }

    /** The entries in a document's bytes, in the order of their names. */
    public SortedMap<String, T> parse(Optional<byte[]> bytes) {
        SortedMap<String, T> entries = new TreeMap<>();
        bytes.map(whole -> Json.stored(key, whole))
                .ifPresent(document -> document.path(field)
                        .properties()
                        .forEach(entry -> entries.put(
                                entry.getKey(), Damaged.unless(key, () -> Json.as(entry.getValue(), type)))));
        return entries;
    }

    /** The same document, with entries that are passed on unread. */
    public Keyed<Tree> untyped() {
        return new Keyed<>(key, field, Tree.class);
    }
}
