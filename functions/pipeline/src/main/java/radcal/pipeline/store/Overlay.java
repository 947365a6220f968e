package radcal.pipeline.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.format.Scratch;

/** A store that reads another and never changes it. What is written goes to a temporary folder, and is gone on closing. */
public final class Overlay implements Store, AutoCloseable {
    private final Store base;
    private final Scratch room = new Scratch();

    /** The file of each key that differs from the base; empty for one that was deleted. */
    private final NavigableMap<String, Optional<Local>> changed = new ConcurrentSkipListMap<>();

    private final Set<String> claims = ConcurrentHashMap.newKeySet();

    private record Local(Entry entry, Path file) {}

    public Overlay(Store base) {
        this.base = base;
    }

    /** Shows a local file under a key, without copying it. */
    public void mount(String key, Path file) {
        Entry entry = new Entry(
                Store.checked(key), file.toFile().length(), "local-" + Digest.of(file.toString()), Instant.now());
        changed.put(key, Optional.of(new Local(entry, file)));
    }

    private <T> Optional<T> either(String key, Function<Local, T> local, Supplier<Optional<T>> below) {
        Optional<Local> own = changed.get(key);
        return own == null ? below.get() : own.map(local);
    }

    @Override
    public void check() {
        base.check();
    }

    @Override
    public String location(String key) {
        return base.location(key);
    }

    @Override
    public Scratch scratch() {
        return new Scratch();
    }

    @Override
    public Optional<Entry> head(String key) {
        return either(key, Local::entry, () -> base.head(key));
    }

    @Override
    public Optional<Blob> read(String key) {
        return either(
                key,
                local -> new Blob(Io.of(() -> Files.readAllBytes(local.file)), local.entry.version()),
                () -> base.read(key));
    }

    @Override
    public Optional<String> tag(String key) {
        return either(key, local -> local.entry.version(), () -> base.tag(key));
    }

    @Override
    public Optional<Path> fetch(Entry entry, Scratch scratch) {
        Optional<Local> own = changed.get(entry.key());
        return own == null
                ? base.fetch(entry, scratch)
                : own.filter(local -> local.entry.version().equals(entry.version()))
                        .map(Local::file);
    }

    @Override
    public void write(String key, byte[] bytes) {
        mount(key, Io.of(() -> Files.write(room.newFile(), bytes)));
    }

    @Override
    public void write(String key, Path file) {
        mount(key, Io.of(() -> Files.move(file, room.newFile())));
    }

    @Override
    public synchronized boolean swap(String key, byte[] bytes, @Nullable String tag) {
        boolean unchanged = tag(key).equals(Optional.ofNullable(tag));
        if (unchanged) {
            write(key, bytes);
        }
        return unchanged;
    }

    @Override
    public void delete(String key) {
        changed.put(key, Optional.empty());
    }

    @Override
    public synchronized boolean delete(String key, String tag) {
        boolean unchanged = tag(key).equals(Optional.of(tag));
        if (unchanged) {
            delete(key);
        }
        return unchanged;
    }

    private Stream<Entry> own(String prefix) {
        return changed.subMap(prefix, prefix + Character.MAX_VALUE).values().stream()
                .flatMap(Optional::stream)
                .map(Local::entry);
    }

    @Override
    public Stream<Entry> list(String prefix, String after) {
        return Stream.concat(
                        base.list(prefix, after).filter(entry -> !changed.containsKey(entry.key())),
                        own(prefix).filter(entry -> entry.key().compareTo(after) > 0))
                .sorted(Comparator.comparing(Entry::key));
    }

    @Override
    public List<String> folders(String prefix) {
        return Stream.concat(
                        base.folders(prefix).stream(),
                        own(prefix)
                                .map(entry ->
                                        entry.key().substring(prefix.length()).split("/", 2))
                                .filter(parts -> parts.length == 2)
                                .map(parts -> parts[0]))
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public Optional<Claim> claim(String key) {
        return claims.add(key) ? Optional.of(() -> claims.remove(key)) : Optional.empty();
    }

    @Override
    public void close() {
        room.close();
    }
}
