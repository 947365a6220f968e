package radcal.pipeline.store;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import radcal.core.Once;

/** A store for one look at many uploads, in which each document that they share is read once. */
public final class Snapshot extends Forwarding {
    private static final String CONFIG = Keys.PROFILE.folder();

    private final Map<String, Optional<Blob>> blobs = new ConcurrentHashMap<>();
    private final Map<String, Optional<Entry>> entries = new ConcurrentHashMap<>();

    private final Map<Object, Once<?>> memos = new ConcurrentHashMap<>();
    private final Supplier<List<Entry>> config =
            new Once<>(() -> super.list(CONFIG, "").toList());

    public Snapshot(Store inner) {
        super(inner);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T memo(Object name, Supplier<T> work) {
        return (T) memos.computeIfAbsent(name, unused -> new Once<>(work)).get();
    }

    @Override
    public Optional<Blob> read(String key) {
        return Keys.PRODUCT.isAbove(key) ? super.read(key) : blobs.computeIfAbsent(key, super::read);
    }

    @Override
    public Optional<Entry> head(String key) {
        return key.startsWith(CONFIG)
                ? config.get().stream().filter(entry -> entry.key().equals(key)).findFirst()
                : entries.computeIfAbsent(key, super::head);
    }

    @Override
    public Stream<Entry> list(String prefix, String after) {
        return prefix.startsWith(CONFIG) && after.isEmpty()
                ? config.get().stream().filter(entry -> entry.key().startsWith(prefix))
                : super.list(prefix, after);
    }
}
