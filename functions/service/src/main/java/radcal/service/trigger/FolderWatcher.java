package radcal.service.trigger;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.FolderStore;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;
import radcal.service.OpenFiles;

/**
 * Announces the uploads of a folder store once they are whole: unchanged for a while, and open for writing in no process.
 * The system's events say where to look, and a full scan now and then finds what they miss, as on a network share.
 */
public final class FolderWatcher implements Runnable {
    private static final Logger LOG = Logger.getLogger(FolderWatcher.class);
    private static final long SCAN_NANOS = TimeUnit.SECONDS.toNanos(20);
    private static final long TICK_MILLIS = 100;
    private static final int DEEPEST = 32;

    private final Set<String> complaints = new HashSet<>();
    private final FolderStore store;
    private final Consumer<List<Store.Entry>> whole;
    private final Duration settle;

    /** Of very many uploads, as after a start, so many are announced ahead of the rest, which take seconds to look through. */
    private static final int NEWEST = 8;

    private static final int VERY_MANY = 2000;
    private static final long HEAD_START_NANOS = TimeUnit.SECONDS.toNanos(2);
    private final Map<String, String> announced = new HashMap<>();
    private final Map<Upload, Sighting> arriving = new HashMap<>();

    private record Sighting(Store.Entry entry, long since) {}

    public FolderWatcher(FolderStore store, Consumer<List<Store.Entry>> whole, Duration settle) {
        this.store = store;
        this.whole = whole;
        this.settle = settle;
    }

    @Override
    public void run() {
        try (WatchService events = open()) {
            for (long nextScan = System.nanoTime(); ; ) {
                try {
                    if (System.nanoTime() >= nextScan) {
                        nextScan = System.nanoTime() + SCAN_NANOS;
                        scan(Files.createDirectories(store.root().resolve("in")), events, 0);
                        holdBackTheOld();
                    }
                    if (events == null) {
                        Thread.sleep(TICK_MILLIS);
                    } else {
                        WatchKey key = events.poll(TICK_MILLIS, TimeUnit.MILLISECONDS);
                        if (key != null) {
                            look(key, events);
                        }
                    }
                    announce();
                } catch (IOException | UncheckedIOException | InvalidPathException e) {
                    LOG.warnf("could not look through %s: %s", store.location("in"), e);
                }
            }
        } catch (InterruptedException e) {
            LOG.debug("stopped watching");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Null where the system has no watches left to give. */
    private @Nullable WatchService open() {
        try {
            return store.root().getFileSystem().newWatchService();
        } catch (IOException e) {
            complain("the system's events are not to be had, so uploads are found only by the scan every 20 s", e);
            return null;
        }
    }

    private void complain(String what, Exception cause) {
        if (complaints.add(what)) {
            LOG.warnf("%s: %s", what, Failures.describe(cause));
        }
    }

    private void look(WatchKey key, WatchService events) {
        Path folder = (Path) key.watchable();
        List<WatchEvent<?>> changes = key.pollEvents();
        key.reset();
        for (WatchEvent<?> change : changes) {
            Path path = change.context() instanceof Path name ? folder.resolve(name) : folder;
            if (Files.isDirectory(path)) {
                scan(path, events, 0);
            } else {
                store.head(keyOf(path)).ifPresent(this::see);
            }
        }
    }

    private String keyOf(Path path) {
        return store.root().relativize(path).toString().replace(File.separatorChar, '/');
    }

    /** A folder that cannot be watched is still scanned, and one that cannot be read holds up no other. */
    private void scan(Path folder, @Nullable WatchService events, int depth) {
        try {
            if (events != null && !Files.isSymbolicLink(folder)) {
                folder.register(events, StandardWatchEventKinds.ENTRY_CREATE, StandardWatchEventKinds.ENTRY_MODIFY);
            }
        } catch (IOException e) {
            complain("some folders cannot be watched, so their uploads are found only by the scan every 20 s", e);
        }
        try (Stream<Path> paths = Files.list(folder)) {
            for (Path path : paths.toList()) {
                if (!Files.isDirectory(path)) {
                    store.head(keyOf(path)).ifPresent(this::see);
                } else if (depth < DEEPEST) {
                    // A circle of links must end.
                    scan(path, events, depth + (Files.isSymbolicLink(path) ? DEEPEST / 2 : 1));
                }
            }
        } catch (IOException | UncheckedIOException | InvalidPathException e) {
            complain("cannot look through " + store.location(keyOf(folder)), e);
        }
    }

    private void see(Store.Entry entry) {
        if (!entry.version().equals(announced.get(entry.key()))) {
            Upload.of(entry.key())
                    .ifPresent(upload -> arriving.putIfAbsent(upload, new Sighting(entry, System.nanoTime())));
        }
    }

    private void holdBackTheOld() {
        if (arriving.size() > VERY_MANY) {
            long later = System.nanoTime() + HEAD_START_NANOS;
            arriving.entrySet().stream()
                    .sorted(Comparator.comparing((Map.Entry<Upload, Sighting> one) ->
                                    one.getValue().entry.modified())
                            .reversed())
                    .skip(NEWEST)
                    .forEach(one -> one.setValue(new Sighting(one.getValue().entry, later)));
        }
    }

    private void announce() {
        List<Upload> quiet = arriving.entrySet().stream()
                .filter(entry -> System.nanoTime() - entry.getValue().since >= settle.toNanos())
                .map(Map.Entry::getKey)
                .sorted(Comparator.comparing(Upload::key))
                .toList();

        Set<String> open = quiet.isEmpty() ? Set.of() : OpenFiles.forWriting(store.root());
        List<Store.Entry> ready = new ArrayList<>();
        for (Upload upload : quiet) {
            String before = requireNonNull(arriving.remove(upload)).entry.version();
            store.head(upload.key()).ifPresent(now -> {
                if (now.version().equals(before) && !open.contains(upload.key())) {
                    announced.put(upload.key(), before);
                    ready.add(now);
                } else {
                    see(now);
                }
            });
        }
        whole.accept(ready);
    }
}
