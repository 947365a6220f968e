package radcal.core.format;

/** How a local file fills while it is still being fetched. The file has its full length from the start. */
@FunctionalInterface
public interface Arrival {
    /** For a file that is all there. */
    Arrival COMPLETE = (position, length) -> {};

    /** Waits until a stretch has its content, or fails if it never will. What lies beyond the file's end is not waited for. */
    void await(long position, long length);

    /** The same for the whole file. */
    default void awaitAll() {
        await(0, Long.MAX_VALUE);
    }
}
