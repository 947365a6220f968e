package radcal.pipeline.store;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import radcal.core.Once;

/** A store for one look at many uploads, in which each document that they share is read once. */
public final class Snapshot extends ConfigSnapshot {

    private final Map<String, Optional<Blob>> blobs = new ConcurrentHashMap<>();
    private final Map<String, Optional<Entry>> entries = new ConcurrentHashMap<>();

    private final Map<Object, Once<?>> memos = new ConcurrentHashMap<>();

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
        return entries.computeIfAbsent(key, super::head);
    }
}
