package radcal.pipeline.document;

import java.util.Optional;
import java.util.Set;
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
        return bytes.map(whole -> Json.entries(key, whole, field, type)).orElseGet(TreeMap::new);
    }

    /** Their names alone, in order. */
    public Set<String> names(Optional<byte[]> bytes) {
        return written(bytes).keySet();
    }

    /** Each entry as the JSON that it is written in. */
    SortedMap<String, String> written(Optional<byte[]> bytes) {
        return bytes.map(whole -> Json.written(key, whole, field)).orElseGet(TreeMap::new);
    }

    /** The same document, with entries that are passed on unread. */
    public Keyed<Tree> untyped() {
        return new Keyed<>(key, field, Tree.class);
    }
}
