package radcal.pipeline.store;

import java.util.Map;

/** A way to reach the people who watch a store. Its addresses come from the environment, and never from a file in the store. */
public interface Notifier {
    /** What is told: to a person as {@code subject} and {@code text}, and to a program as {@code fields} too. */
    record Message(String subject, String text, Map<String, String> fields) {}

    /** Under this name it is noted what has been sent. */
    String name();

    /** False if there is nobody to tell. A failure is an {@link UncheckedIOException}. */
    boolean send(Message message);
}
