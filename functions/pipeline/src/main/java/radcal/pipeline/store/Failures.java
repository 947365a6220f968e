package radcal.pipeline.store;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Failures in words. */
public final class Failures {
    private Failures() {}

    /** A fault in a line. */
    public static String describe(Throwable fault) {
        Throwable cause = fault instanceof UncheckedIOException wrapped ? wrapped.getCause() : fault;
        if (cause instanceof OutOfMemoryError) {
            return "out of memory; raise the heap with RADCAL_JAVA_OPTS=-Xmx2g";
        }
        return cause != null && cause.getClass() == IOException.class
                ? String.valueOf(cause.getMessage())
                : String.valueOf(cause);
    }
}
