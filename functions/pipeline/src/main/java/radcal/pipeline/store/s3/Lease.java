package radcal.pipeline.store.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import radcal.pipeline.store.Store;

/** A claim as an object that its holder keeps renewing. Machines' clocks must agree to within a few seconds. */
final class Lease implements Store.Claim {
    /** How long a dead worker's claim lasts; its message comes back after twice as long. */
    static final long SECONDS = Long.getLong("radcal.lease-seconds", 30);

    private final Store store;
    private final String key;
    private final String owner = Long.toHexString(ThreadLocalRandom.current().nextLong());
    private @Nullable Future<?> renewal;
    private volatile long expiry;
    private boolean closed;

    private Lease(Store store, String key) {
        this.store = store;
        this.key = key;
    }

    static Optional<Store.Claim> take(Store store, String key) {
        Lease lease = new Lease(store, key);
        if (!lease.extend(true)) {
            return Optional.empty();
        }
        long period = 1000 * SECONDS / 5;
        lease.renewal = Aws.HEARTBEAT.scheduleWithFixedDelay(
                () -> Aws.tidy(() -> lease.extend(false)), period, period, TimeUnit.MILLISECONDS);
        return Optional.of(lease);
    }

    private synchronized boolean extend(boolean first) {
        Optional<Store.Blob> held = closed ? Optional.empty() : store.read(key);
        boolean free = held.isEmpty() || Long.parseLong(fields(held.get())[1]) < System.currentTimeMillis();
        if (!(first ? free : mine(held))) {
            expiry = 0;
            return false;
        }
        long until = System.currentTimeMillis() + 1000 * SECONDS;
        // A write whose answer was lost is repeated by the SDK, and then loses to itself.
        boolean won = store.swap(
                        key,
                        (owner + " " + until).getBytes(UTF_8),
                        held.map(Store.Blob::tag).orElse(null))
                || (first && mine(store.read(key)));
        expiry = won ? until : expiry;
        return won;
    }

    private static String[] fields(Store.Blob blob) {
        return new String(blob.bytes(), UTF_8).split(" ", 2);
    }

    private boolean mine(Optional<Store.Blob> held) {
        return held.isPresent() && fields(held.get())[0].equals(owner);
    }

    @Override
    public void check() {
        if (System.currentTimeMillis() >= expiry) {
            throw new UncheckedIOException(new IOException("the claim on this upload has lapsed"));
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (renewal != null) {
            renewal.cancel(false);
        }
        if (System.currentTimeMillis() < expiry) {
            Aws.tidy(() -> store.read(key)
                    .filter(held -> mine(Optional.of(held)))
                    .ifPresent(held -> store.delete(key, held.tag())));
        }
    }
}
