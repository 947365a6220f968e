package radcal.pipeline.document;

import com.fasterxml.jackson.databind.util.RawValue;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import radcal.core.Once;
import radcal.pipeline.store.Pause;
import radcal.pipeline.store.Store;

/** Shared documents that concurrent runs change by compare-and-swap, so that none loses another's change. */
public final class Documents {
    private static final int MOST_ATTEMPTS = 200;
    /** The large documents that this process has read last, by location. The collector may take them back. */
    private static final Supplier<Cache<String, Store.Blob>> LARGE = new Once<>(() -> Caffeine.newBuilder()
            .softValues()
            .executor(Runnable::run)
            .maximumWeight(64 << 20)
            .<String, Store.Blob>weigher((location, blob) -> blob.bytes().length + 4096)
            .build());

    private final Store store;

    private final ExistenceMarkers markers;

    public Documents(Store store) {
        this.store = store;
        markers = new ExistenceMarkers(store);
    }

    /** Every read here fails with {@link Damaged} if the document has been lost. */
    public Optional<byte[]> bytes(String key) {
        return markers.read(key).map(Store.Blob::bytes);
    }

    public <T> Optional<T> read(String key, Class<T> type) {
        return bytes(key).map(bytes -> Tree.stored(key, bytes, type));
    }

    public <T> SortedMap<String, T> entries(Keyed<T> document) {
        return document.parse(bytes(document.key()));
    }

    /** The names of a document's entries, in order. */
    public Set<String> names(Keyed<?> document) {
        return document.names(bytes(document.key()));
    }

    /** Writes a document that has one writer. */
    public void write(String key, Record content) {
        store.write(key, Json.bytes(Json.document(content)));
    }

    /**
     * Makes a document agree with the sources that {@code content} reads. It is computed again if it loses a race, or if a
     * source has changed by the time that it is written, so the last state never depends on the order of runs.
     *
     * @param content gives the new bytes, or none to delete the document
     */
    public void derive(String key, Function<Sources, Optional<byte[]>> content) {
        for (int attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
            Optional<Store.Blob> old = markers.read(key);
            Sources sources = new Sources(key, old.map(Store.Blob::bytes));
            Optional<byte[]> next = content.apply(sources);
            if (Arrays.equals(next.orElse(null), sources.own.orElse(null))) {
                return;
            }
            if (next.isEmpty()) {
                markers.forget(key);
            }
            boolean won = next.isEmpty()
                    ? store.delete(key, old.orElseThrow().tag())
                    : store.swap(key, next.get(), old.map(Store.Blob::tag).orElse(null));
            if (next.isEmpty() || old.isEmpty()) {
                // The winner may not have made it yet, and a marker ahead of it would report it lost.
                markers.settle(key, won ? next.isPresent() : store.head(key).isPresent());
            }
            if (won && sources.unchanged()) {
                return;
            }
            Pause.backOff(attempt);
        }
        throw new UncheckedIOException(new IOException("could not update " + key + " among other writers"));
    }

    /** The same for a record, which gets its format version. */
    public void deriveRecord(String key, Function<Sources, Optional<? extends Record>> content) {
        derive(key, sources -> content.apply(sources).map(value -> Json.bytes(Json.document(value))));
    }

    /** Sets, or for an empty value removes, some of a document's entries, keeping them in order. */
    public <T> void edit(Keyed<T> document, Function<Sources, Map<String, Optional<T>>> changes) {
        derive(document.key(), sources -> {
            SortedMap<String, Object> entries = new TreeMap<>();
            document.written(sources.own()).forEach((name, entry) -> entries.put(name, new RawValue(entry)));
            changes.apply(sources)
                    .forEach((name, value) -> entries.compute(name, (unused, before) -> value.orElse(null)));
            return entries.isEmpty()
                    ? Optional.empty()
                    : Optional.of(Json.joined(
                            Map.of("format", format(document, sources)),
                            Json.bytes(Map.of(document.field(), entries))));
        });
    }

    /** Entries that are passed on unread keep the format that they were written in. */
    private static int format(Keyed<?> document, Sources sources) {
        return document.type() == Tree.class
                ? sources.own()
                        .map(bytes -> Json.parse(bytes).path("format").asInt())
                        .orElse(Json.FORMAT)
                : document.format();
    }

    /** What one computation of a document has read. */
    public final class Sources {
        private final Map<String, Optional<String>> tags = new HashMap<>();
        private final Optional<byte[]> own;

        private final String ownKey;

        private Sources(String ownKey, Optional<byte[]> own) {
            this.ownKey = ownKey;
            this.own = own;
        }

        /** The document as it stands. */
        public Optional<byte[]> own() {
            return own;
        }

        /** The same as a record. */
        public <T> Optional<T> own(Class<T> type) {
            return own.map(bytes -> Tree.stored(ownKey, bytes, type));
        }

        public Optional<byte[]> bytes(String key) {
            Optional<Store.Blob> blob = markers.read(key);
            tags.putIfAbsent(key, blob.map(Store.Blob::tag));
            return blob.map(Store.Blob::bytes);
        }

        /** The same for a large document. While memory allows, it is fetched again only once it has changed. */
        public Optional<byte[]> large(String key) {
            Optional<Store.Blob> blob = Optional.ofNullable(LARGE.get().getIfPresent(store.location(key)))
                    .filter(kept -> store.tag(key).equals(Optional.of(kept.tag())))
                    .or(() -> store.read(key));

            blob.ifPresent(found -> LARGE.get().put(store.location(key), found));
            tags.putIfAbsent(key, blob.map(Store.Blob::tag));
            return blob.map(Store.Blob::bytes);
        }

        public <T> Optional<T> read(String key, Class<T> type) {
            return bytes(key).map(bytes -> Tree.stored(key, bytes, type));
        }

        public <T> SortedMap<String, T> entries(Keyed<T> document) {
            return document.parse(bytes(document.key()));
        }

        public Set<String> names(Keyed<?> document) {
            return document.names(bytes(document.key()));
        }

        /** A ledger's contributions in the order of their uploads' names. The same content uploaded twice counts once. */
        public <T> List<T> ledger(Keyed<T> ledger) {
            Optional<byte[]> bytes = bytes(ledger.key());
            SortedMap<String, T> entries = ledger.parse(bytes);
            if (entries.size() > 1) {
                Set<Tree> seen = new HashSet<>();
                ledger.untyped().parse(bytes).forEach((name, content) -> {
                    if (!seen.add(content)) {
                        entries.remove(name);
                    }
                });
            }
            return List.copyOf(entries.values());
        }

        private boolean unchanged() {
            return tags.entrySet().stream()
                    .allMatch(read -> store.tag(read.getKey()).equals(read.getValue()));
        }
    }
}
