package radcal.pipeline.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;

/** A way to reach the people who watch a store. Its addresses come from the environment, and never from a file in the store. */
public interface Notifier {
    /** What is told: to a person as {@code subject} and {@code text}, and to a program as {@code fields} too. */
    record Message(String subject, String text, Map<String, String> fields) {}

    /** A message has gone out, and some of its recipients were refused. It is not sent again. */
    final class Partly extends UncheckedIOException {
        private static final long serialVersionUID = 1;

        public Partly(IOException cause) {
            super(cause);
        }
    }

    /** Under this name it is noted what has been sent. */
    String name();

    /** False if there is nobody to tell. A failure is an {@link UncheckedIOException}. */
    boolean send(Message message);
}
