package radcal.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.format.Scratch;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** A store in memory. It drops the content of reports, of which a soak writes thousands. */
public final class MemoryStore implements Store {
    private final NavigableMap<String, Blob> blobs = new TreeMap<>();
    private final Set<String> claims = ConcurrentHashMap.newKeySet();
    private final String name = "memory-" + System.identityHashCode(this) + "/";

    @Override
    public void check() {}

    @Override
    public String location(String key) {
        return name + key;
    }

    @Override
    public Scratch scratch() {
        return new Scratch();
    }

    @Override
    public Optional<Entry> head(String key) {
        return read(key).map(blob -> new Entry(key, blob.bytes().length, blob.tag(), Instant.EPOCH));
    }

    @Override
    public synchronized Optional<Blob> read(String key) {
        return Optional.ofNullable(blobs.get(key));
    }

    @Override
    public Optional<String> tag(String key) {
        return read(key).map(Blob::tag);
    }

    @Override
    public Optional<Path> fetch(Entry entry, Scratch scratch) {
        return read(entry.key())
                .filter(blob -> blob.tag().equals(entry.version()))
                .map(blob -> {
                    try {
                        return Files.write(scratch.newFile(), blob.bytes());
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
    }

    @Override
    public synchronized void write(String key, byte[] bytes) {
        byte[] kept = key.endsWith(".html") ? new byte[0] : bytes;
        blobs.put(key, new Blob(kept, Digest.of(kept)));
    }

    @Override
    public void write(String key, Path file) {
        try {
            write(key, Files.readAllBytes(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public synchronized boolean swap(String key, byte[] bytes, String tag) {
        boolean same = tag(key).equals(Optional.ofNullable(tag));
        if (same) {
            write(key, bytes);
        }
        return same;
    }

    @Override
    public synchronized void delete(String key) {
        blobs.remove(key);
    }

    @Override
    public synchronized boolean delete(String key, String tag) {
        return tag(key).equals(Optional.of(tag)) && blobs.remove(key) != null;
    }

    @Override
    public synchronized Stream<Entry> list(String prefix, String after) {
        return blobs.subMap(prefix, prefix + Character.MAX_VALUE).keySet().stream()
                .filter(key -> key.compareTo(after) > 0)
                .flatMap(key -> head(key).stream())
                .toList()
                .stream();
    }

    @Override
    public List<String> folders(String prefix) {
        return list(prefix)
                .map(entry -> entry.key().substring(prefix.length()).split("/", 2))
                .filter(parts -> parts.length == 2)
                .map(parts -> parts[0])
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public Optional<Claim> claim(String key) {
        return claims.add(key) ? Optional.of(() -> claims.remove(key)) : Optional.empty();
    }

    /** The hash of every series, timeline and newest set of coefficients. */
    public Map<String, String> published() {
        return Stream.concat(
                        list("monitor/").filter(entry -> !Keys.ALERT_BOOK.fits(entry.key())),
                        list("coefficients/")
                                .filter(entry ->
                                        entry.key().matches(".*(/latest\\.\\w+|\\.periods\\.json|/reanalysis\\.nc)")))
                .collect(Collectors.toMap(Entry::key, Entry::version, (a, b) -> a, TreeMap::new));
    }
}
