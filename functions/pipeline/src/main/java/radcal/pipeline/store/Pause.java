package radcal.pipeline.store;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;

/** Waiting that an interrupt ends, as a cancellation. */
public final class Pause {
    private static final long LONGEST_MILLIS = 1000;

    private Pause() {}

    /** A random wait that grows with the number of the attempt, up to a second. */
    public static void backOff(int attempt) {
        millis(1 + ThreadLocalRandom.current().nextLong(Math.min(LONGEST_MILLIS, 2L << Math.min(attempt, 20))));
    }

    public static void millis(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw (CancellationException) new CancellationException("interrupted").initCause(e);
        }
    }
}
