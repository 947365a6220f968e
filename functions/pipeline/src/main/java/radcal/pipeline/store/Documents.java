package radcal.pipeline.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import radcal.pipeline.engine.Run;

/** Shared documents that concurrent runs change by compare-and-swap, so that none loses another's change. */
public final class Documents {
    private static final int MOST_ATTEMPTS = 200;
    private final Store store;

    public Documents(Store store) {
        this.store = store;
    }

    public Optional<JsonNode> read(String key) {
        return store.read(key).map(blob -> Json.parse(blob.bytes()));
    }

    /**
     * Makes a document agree with the sources that {@code content} reads. It is computed again if it loses a race, or if a
     * source has changed by the time that it is written, so the last state never depends on the order of runs.
     *
     * @param content gives the new bytes, or none to delete the document
     */
    public void derive(String key, Function<Sources, Optional<byte[]>> content) {
        for (int attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
            Optional<Store.Blob> old = store.read(key);
            Sources sources = new Sources(old.map(Store.Blob::bytes));
            Optional<byte[]> next = content.apply(sources);
            if (Arrays.equals(next.orElse(null), sources.own.orElse(null))) {
                return;
            }
            if (next.isEmpty()) {
                store.delete(key);
            }
            if ((next.isEmpty()
                            || store.swap(
                                    key, next.get(), old.map(Store.Blob::tag).orElse(null)))
                    && sources.unchanged()) {
                return;
            }
            Pause.backOff(attempt);
        }
        throw new UncheckedIOException(new IOException("could not update " + key + " among other writers"));
    }

    /** The same for JSON, which gets its format version. */
    public void deriveJson(String key, Function<Sources, Optional<?>> content) {
        derive(
                key,
                sources -> content.apply(sources)
                        .map(value -> Json.bytes(
                                Json.object().put("format", Json.FORMAT).setAll((ObjectNode) Json.tree(value)))));
    }

    /** Sets, or for an empty value removes, some of the entries under a field of a document, keeping them in order. */
    public void edit(String key, String field, Function<Sources, Map<String, Optional<?>>> changes) {
        deriveJson(key, sources -> {
            SortedMap<String, JsonNode> entries = new TreeMap<>();
            sources.own()
                    .map(Json::parse)
                    .ifPresent(old -> old.path(field)
                            .properties()
                            .forEach(entry -> entries.put(entry.getKey(), entry.getValue())));
            changes.apply(sources)
                    .forEach((name, value) -> entries.compute(
                            name, (unused, before) -> value.map(Json::tree).orElse(null)));
            return entries.isEmpty()
                    ? Optional.empty()
                    : Optional.of(Json.object().set(field, Json.object().setAll(entries)));
        });
    }

    /** What one computation of a document has read. */
    public final class Sources {
        private final Map<String, Optional<String>> tags = new HashMap<>();
        private final Optional<byte[]> own;

        private Sources(Optional<byte[]> own) {
            this.own = own;
        }

        /** The document as it stands. */
        public Optional<byte[]> own() {
            return own;
        }

        public Optional<byte[]> bytes(String key) {
            Optional<Store.Blob> blob = store.read(key);
            tags.putIfAbsent(key, blob.map(Store.Blob::tag));
            return blob.map(Store.Blob::bytes);
        }

        /** A document; an empty one if it is absent. */
        public JsonNode json(String key) {
            return bytes(key).map(Json::parse).orElseGet(Json::object);
        }

        /** A ledger's contributions in the order of their uploads' names. The same content uploaded twice counts once. */
        public <T> List<T> ledger(String key, Class<T> type) {
            Set<JsonNode> distinct = new LinkedHashSet<>();
            json(key).path(Run.ENTRIES).forEach(distinct::add);
            return distinct.stream().map(entry -> Json.as(entry, type)).toList();
        }

        private boolean unchanged() {
            return tags.entrySet().stream()
                    .allMatch(read -> store.tag(read.getKey()).equals(read.getValue()));
        }
    }
}
