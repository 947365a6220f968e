package radcal.pipeline.store;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Work on the disk, whose failure is a fault to retry. */
public interface Io<T> {
    T run() throws IOException;

    static <T> T of(Io<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
