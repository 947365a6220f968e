package radcal.pipeline.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.function.Consumer;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * Who waits for which key. A waiter leaves its marker and then looks at the key again, while a publisher writes the key and
 * then looks for markers, so in a race at least one sees the other.
 */
public final class Waiters {
    private final Store store;
    private final Consumer<Upload> waker;

    public Waiters(Store store, Consumer<Upload> waker) {
        this.store = store;
        this.waker = waker;
    }

    private static String folder(String key) {
        return Keys.WAITER.folder(Digest.of(key));
    }

    public static String marker(Upload upload, String key) {
        return folder(key) + Digest.of(upload.key());
    }

    public void add(Upload upload, Collection<String> keys) {
        keys.forEach(key -> store.write(marker(upload, key), upload.key().getBytes(UTF_8)));
    }

    public void remove(Upload upload, Collection<String> keys) {
        keys.forEach(key -> store.delete(marker(upload, key)));
    }

    public void wake(Upload upload) {
        waker.accept(upload);
    }

    public void wake(String key) {
        store.list(folder(key))
                .forEach(marker -> store.read(marker.key())
                        .flatMap(blob -> Upload.of(new String(blob.bytes(), UTF_8)))
                        .ifPresent(waker));
    }
}
