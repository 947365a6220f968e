package radcal.pipeline.engine;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Positional;
import radcal.pipeline.job.Dependency;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * The gist of the done results, in a few large documents, so that a look at every upload need not read each one's. It is only a
 * shortcut: an entry counts while its result still has the store's version that it was taken from.
 */
final class ResultIndex {
    /** Fewer results are as soon read one by one. */
    private static final int LEAST = 50;
    /** A process writes down the results that it has committed once there are so many. */
    private static final int BETWEEN_WRITES = 1000;

    private static final int SEGMENT = 5000;
    private static final int MOST_SMALL_SEGMENTS = 16;

    private final Store store;
    private final List<Stored> unwritten = new ArrayList<>();

    /** A record with the store's version of it. */
    private record Stored(String version, RunRecord record) {}

    /** What tells whether a result still stands. Its dependencies and uses are places in its segment's lists. */
    @Positional
    record Gist(
            String key,
            long size,
            String version,
            String digest,
            String stored,
            String message,
            String settings,
            String finished,
            SortedMap<String, String> coefficients,
            int[] dependencies,
            int[] uses) {}

    record Segment(List<Dependency> dependencies, List<RunRecord.Use> uses, List<Gist> runs) {
        static Segment of(List<Stored> results) {
            Map<Dependency, Integer> dependencies = new LinkedHashMap<>();
            Map<RunRecord.Use, Integer> uses = new LinkedHashMap<>();
            List<Gist> runs = results.stream()
                    .map(one -> {
                        RunRecord run = one.record;
                        return new Gist(
                                run.input().key(),
                                run.input().size(),
                                run.input().version(),
                                run.input().digest(),
                                one.version,
                                run.message(),
                                run.settingsVersion(),
                                run.finished(),
                                run.coefficients(),
                                places(run.dependencies(), dependencies),
                                places(run.coefficientPeriods(), uses));
                    })
                    .toList();
            return new Segment(List.copyOf(dependencies.keySet()), List.copyOf(uses.keySet()), runs);
        }

        private static <T> int[] places(List<T> items, Map<T, Integer> all) {
            return items.stream()
                    .mapToInt(item -> all.computeIfAbsent(item, unused -> all.size()))
                    .toArray();
        }

        private static <T> List<T> items(int[] places, List<T> all) {
            List<T> items = new ArrayList<>(places.length);
            for (int place : places) {
                items.add(all.get(place));
            }
            return items;
        }

        List<Stored> results() {
            return runs.stream()
                    .map(run -> new Stored(
                            run.stored,
                            RunRecord.gist(
                                    new RunRecord.Input(run.key, run.size, run.version, run.digest),
                                    run.message,
                                    run.finished,
                                    run.settings,
                                    run.coefficients,
                                    items(run.uses, uses),
                                    items(run.dependencies, dependencies))))
                    .toList();
        }
    }

    ResultIndex(Store store) {
        this.store = store;
    }

    /** Takes in a record that was just committed, whose upload's claim the caller still holds. */
    void note(RunRecord record) {
        if (record.status().equals(RunRecord.DONE)) {
            store.head(record.upload().product(RunRecord.FILE)).ifPresent(entry -> {
                synchronized (this) {
                    unwritten.add(new Stored(entry.version(), record.gist()));
                }
            });
            flush(BETWEEN_WRITES);
        }
    }

    void flush() {
        flush(LEAST);
    }

    private void flush(int least) {
        List<Stored> some;
        synchronized (this) {
            some = unwritten.size() < least ? List.of() : List.copyOf(unwritten);
            unwritten.subList(0, some.size()).clear();
        }
        write(some, List.of());
    }

    private void write(List<Stored> results, List<String> replaced) {
        try {
            Set<String> gone = new HashSet<>(replaced);
            for (int from = 0; from < results.size(); from += SEGMENT) {
                byte[] bytes = Json.joined(
                        Map.of("format", Json.FORMAT),
                        Json.bytes(Segment.of(results.subList(from, Math.min(results.size(), from + SEGMENT)))));
                String key = Keys.LISTING.of(Digest.of(bytes));
                store.write(key, bytes);
                gone.remove(key);
            }
            gone.forEach(store::delete);
        } catch (UncheckedIOException e) {
            // A store that may only be read is looked through without the shortcut.
            System.getLogger(ResultIndex.class.getName())
                    .log(System.Logger.Level.DEBUG, "the results are not indexed", e);
        }
    }

    /** A damaged one is empty, and so is replaced. */
    private List<Stored> segment(String key) {
        return store.read(key)
                .filter(blob -> Keys.LISTING.of(Digest.of(blob.bytes())).equals(key))
                .map(blob -> Json.as(blob.bytes(), Segment.class).results())
                .orElse(List.of());
    }

    /** The record of each of some uploads under a prefix; of a done one, perhaps only the gist. With {@code all} of them, it tidies up too. */
    List<Optional<RunRecord>> read(String prefix, List<Upload> uploads, boolean all) {
        if (uploads.size() < LEAST) {
            return Fanout.map(uploads, upload -> RunRecord.read(store, upload));
        }
        List<String> segments =
                store.list(Keys.LISTING.folder()).map(Store.Entry::key).toList();
        CompletableFuture<List<List<Stored>>> reading = CompletableFuture.supplyAsync(
                () -> Fanout.map(segments, this::segment), work -> new Thread(work, "radcal-index").start());
        Map<String, Store.Entry> stored = store.heads(
                Keys.PRODUCT.folder() + prefix.substring(Keys.UPLOAD.folder().length()),
                uploads.stream().map(upload -> upload.product(RunRecord.FILE)).toList());
        // After a failure, this thread's own try reports it.
        List<List<Stored>> held = reading.handle((found, failure) -> Optional.ofNullable(found))
                .join()
                .orElseGet(() -> Fanout.map(segments, this::segment));
        Map<String, String> versions = new HashMap<>();
        uploads.forEach(upload -> Optional.ofNullable(stored.get(upload.product(RunRecord.FILE)))
                .ifPresent(entry -> versions.put(upload.key(), entry.version())));
        Map<String, RunRecord> known = new HashMap<>();
        List<List<Stored>> live = held.stream()
                .map(segment -> segment.stream()
                        .filter(one -> one.version.equals(
                                        versions.get(one.record.input().key()))
                                && known.putIfAbsent(one.record.input().key(), one.record) == null)
                        .toList())
                .toList();
        List<Upload> unknown = uploads.stream()
                .filter(upload -> versions.containsKey(upload.key()) && !known.containsKey(upload.key()))
                .toList();
        List<Stored> fresh = new ArrayList<>();
        // A result is read after its version, so an entry is never older than the version that it names.
        List<Optional<RunRecord>> read = Fanout.map(
                unknown,
                upload -> RunRecord.read(store, upload)
                        .map(record -> record.status().equals(RunRecord.DONE) ? record.gist() : record));
        for (int i = 0; i < read.size(); i++) {
            String key = unknown.get(i).key();
            read.get(i).ifPresent(record -> {
                known.put(key, record);
                if (record.status().equals(RunRecord.DONE)
                        && record.input().key().equals(key)) {
                    fresh.add(new Stored(requireNonNull(versions.get(key)), record));
                }
            });
        }
        boolean many =
                live.stream().filter(segment -> segment.size() < SEGMENT / 2).count() > MOST_SMALL_SEGMENTS;
        List<String> replaced = new ArrayList<>();
        for (int s = 0; all && s < segments.size(); s++) {
            if (2 * live.get(s).size() <= held.get(s).size()
                    || (many && live.get(s).size() < SEGMENT / 2)) {
                replaced.add(segments.get(s));
                fresh.addAll(live.get(s));
            }
        }
        if (fresh.size() >= LEAST || !replaced.isEmpty()) {
            write(fresh, replaced);
        }
        return uploads.stream()
                .map(upload -> Optional.ofNullable(known.get(upload.key())))
                .toList();
    }
}
