package radcal.pipeline.store;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radcal.core.format.Scratch;

/** A store that passes every call on, for those that change a few. */
public abstract class Forwarding implements Store {
    private final Store inner;

    protected Forwarding(Store inner) {
        this.inner = inner;
    }

    /** Every call that reaches the medium comes through here, by its name. */
    protected <T> T call(String name, String key, Supplier<T> work) {
        return work.get();
    }

    private void run(String name, String key, Runnable work) {
        call(name, key, () -> {
            work.run();
            return true;
        });
    }

    @Override
    public void check() {
        inner.check();
    }

    @Override
    public void checkShared() {
        inner.checkShared();
    }

    @Override
    public int threads() {
        return inner.threads();
    }

    @Override
    public String location(String key) {
        return inner.location(key);
    }

    @Override
    public Scratch scratch() {
        return inner.scratch();
    }

    @Override
    public Optional<Entry> head(String key) {
        return call("head", key, () -> inner.head(key));
    }

    @Override
    public Map<String, Entry> heads(String prefix, List<String> keys) {
        return call("heads", prefix, () -> inner.heads(prefix, keys));
    }

    @Override
    public Optional<Blob> read(String key) {
        return call("read", key, () -> inner.read(key));
    }

    @Override
    public Optional<String> tag(String key) {
        return call("tag", key, () -> inner.tag(key));
    }

    @Override
    public Optional<Path> fetch(Entry entry, Scratch scratch) {
        return call("fetch", entry.key(), () -> inner.fetch(entry, scratch));
    }

    @Override
    public Optional<Copy> startFetching(Entry entry, Scratch scratch) {
        return call("fetch", entry.key(), () -> inner.startFetching(entry, scratch));
    }

    @Override
    public void write(String key, byte[] bytes) {
        run("write", key, () -> inner.write(key, bytes));
    }

    @Override
    public void write(String key, Path file) {
        run("write", key, () -> inner.write(key, file));
    }

    @Override
    public Runnable prepare(String key, Path file) {
        return inner.prepare(key, file);
    }

    @Override
    public void prepareGrowing(Path file) {
        inner.prepareGrowing(file);
    }

    @Override
    public boolean swap(String key, byte[] bytes, @Nullable String tag) {
        return call("swap", key, () -> inner.swap(key, bytes, tag));
    }

    @Override
    public void delete(String key) {
        run("delete", key, () -> inner.delete(key));
    }

    @Override
    public boolean delete(String key, String tag) {
        return call("delete", key, () -> inner.delete(key, tag));
    }

    @Override
    public Stream<Entry> list(String prefix, String after) {
        return call("list", prefix, () -> inner.list(prefix, after));
    }

    @Override
    public List<String> folders(String prefix) {
        return call("folders", prefix, () -> inner.folders(prefix));
    }

    @Override
    public Optional<Claim> claim(String key) {
        return call("claim", key, () -> inner.claim(key));
    }

    @Override
    public List<Notifier> notifiers() {
        return inner.notifiers();
    }
}
