package radcal.pipeline.store;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.Once;

/** A store in which {@code config/} stays as it was when first asked for, so that many runs list it once and read each file once. */
public class ConfigSnapshot extends Forwarding {
    private static final String CONFIG = Keys.PROFILE.folder();

    private final Map<String, Optional<Blob>> blobs = new ConcurrentHashMap<>();
    private final Supplier<Map<String, Entry>> config = new Once<>(() -> super.list(CONFIG, "")
            .collect(Collectors.toMap(Entry::key, entry -> entry, (first, second) -> first, TreeMap::new)));

    public ConfigSnapshot(Store inner) {
        super(inner);
    }

    @Override
    public Optional<Blob> read(String key) {
        return key.startsWith(CONFIG)
                ? head(key).flatMap(unused -> blobs.computeIfAbsent(key, super::read))
                : super.read(key);
    }

    @Override
    public Optional<Entry> head(String key) {
        return key.startsWith(CONFIG) ? Optional.ofNullable(config.get().get(key)) : super.head(key);
    }

    @Override
    public Stream<Entry> list(String prefix, String after) {
        return prefix.startsWith(CONFIG) && after.isEmpty()
                ? config.get().values().stream().filter(entry -> entry.key().startsWith(prefix))
                : super.list(prefix, after);
    }
}
