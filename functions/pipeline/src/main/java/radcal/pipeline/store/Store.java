package radcal.pipeline.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.Arrival;
import radcal.core.format.Scratch;

/** Objects by key. Every write is atomic, and every failure of the medium is an {@link UncheckedIOException}, to be retried. */
public interface Store {
    /**
     * An object as listed.
     *
     * @param version changes whenever the content may have
     */
    record Entry(String key, long size, String version, Instant modified) {}

    /** A small object with the tag that {@link #swap} compares. */
    record Blob(byte[] bytes, String tag) {}

    /** An object as a local file, not to be changed, which may still be arriving. */
    record Copy(Path path, Arrival arrival) {
        /** The file, once all of it is there. */
        public Path whole() {
            arrival.awaitAll();
            return path;
        }
    }

    /** An object was replaced while it was in hand. */
    final class Replaced extends UncheckedIOException {
        private static final long serialVersionUID = 1;

        public Replaced() {
            super(new IOException("a file was replaced while it was being read"));
        }
    }

    /** The sole right to work on a key, which ends when its holder closes it or dies. */
    interface Claim extends AutoCloseable {
        /** Fails if the claim has lapsed, so that a stalled worker does not commit. */
        default void check() {}

        @Override
        void close();
    }

    /** Refuses a key that could name anything outside the store. */
    static String checked(String key) {
        String whole = "/" + key + "/";
        if (whole.contains("//") || whole.contains("/./") || whole.contains("/../") || key.indexOf('\0') >= 0) {
            throw InputException.of(
                    "{} is not a key inside the store. Use a path such as in/lab/fy4b-giirs/campaign.nc.",
                    Text.quote(key));
        }
        return key;
    }

    /** Fails unless the store is there. */
    void check();

    /** Fails unless workers can share the store safely, or the user has promised that there is only one. */
    default void checkShared() {}

    /** How many small uploads are best worked on at once. Each spends some of its time waiting for the medium. */
    default int threads() {
        return Math.max(8, 2 * Runtime.getRuntime().availableProcessors());
    }

    /** Where a key is, for people. A folder below the working one is given relative to that. */
    String location(String key);

    /** Room for a run's files, from which {@link #write(String, Path)} is cheap. */
    Scratch scratch();

    Optional<Entry> head(String key);

    /** Those of many objects under a prefix that are there, by key. */
    default Map<String, Entry> heads(String prefix, List<String> keys) {
        return Fanout.map(keys, this::head).stream()
                .flatMap(Optional::stream)
                .collect(Collectors.toMap(Entry::key, entry -> entry));
    }

    /** What some work finds in the store. A view of one moment does the work once for each name. */
    default <T> T memo(Object name, Supplier<T> work) {
        return work.get();
    }

    Optional<Blob> read(String key);

    /** The tag that {@link #read} would give. */
    Optional<String> tag(String key);

    /** That very version as a local file, not to be changed; empty if it has been replaced. */
    Optional<Path> fetch(Entry entry, Scratch scratch);

    /** The same without waiting for all of it. If it is replaced before the rest is there, reading that throws {@link Replaced}. */
    default Optional<Copy> startFetching(Entry entry, Scratch scratch) {
        return fetch(entry, scratch).map(path -> new Copy(path, Arrival.COMPLETE));
    }

    void write(String key, byte[] bytes);

    /** Stores a file from {@link #scratch}, which may be gone afterwards. */
    void write(String key, Path file);

    /**
     * Does ahead, in the background, what it can of writing a finished file from {@link #scratch} to a key. Nothing shows before
     * {@link #write(String, Path)}. The answer gives up whatever has not been written by the time it is run.
     */
    default Runnable prepare(String key, Path file) {
        return () -> {};
    }

    /** Does ahead, in the background, what it can for a file from {@link #scratch} that is being written from its start to its end. */
    default void prepareGrowing(Path file) {}

    /** Writes only if the object still has a tag, or for null, only if there is none. False means: read and try again. */
    boolean swap(String key, byte[] bytes, @Nullable String tag);

    /** For an object that has one writer, or whose content its key fixes. */
    void delete(String key);

    /** Deletes only if the object still has a tag. False means: read and try again. */
    boolean delete(String key, String tag);

    /** The objects under a prefix that ends in a slash, in order, from the first key beyond {@code after}. */
    Stream<Entry> list(String prefix, String after);

    default Stream<Entry> list(String prefix) {
        return list(prefix, "");
    }

    /** The names of the folders directly under a prefix, in order. */
    List<String> folders(String prefix);

    /** Empty while someone else holds the claim. */
    Optional<Claim> claim(String key);

    /** The same, waiting for its turn. */
    default Claim awaitClaim(String key) {
        for (int attempt = 7; ; attempt++) {
            Optional<Claim> claim = claim(key);
            if (claim.isPresent()) {
                return claim.get();
            }
            Pause.backOff(attempt);
        }
    }

    /** The ways to reach those who watch this store. One that only tries something out has none. */
    default List<Notifier> notifiers() {
        return List.of();
    }
}
