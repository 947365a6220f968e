package radcal.pipeline.store;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A store for one look at many uploads, in which each document that they share is read once. */
public final class Snapshot extends Forwarding {
    private final Map<String, Optional<Blob>> blobs = new ConcurrentHashMap<>();
    private final Map<String, Optional<Entry>> entries = new ConcurrentHashMap<>();

    public Snapshot(Store inner) {
        super(inner);
    }

    @Override
    public Optional<Blob> read(String key) {
        return key.startsWith("products/") ? super.read(key) : blobs.computeIfAbsent(key, super::read);
    }

    @Override
    public Optional<Entry> head(String key) {
        return entries.computeIfAbsent(key, super::head);
    }
}
