package radcal.pipeline.engine;

import java.util.List;
import java.util.Set;

/** One function's work on one upload. It may end with {@link Waiting} or {@link InputException}. */
public interface Job {
    /** The function's name, as in {@code in/<function>/}. */
    String name();

    /** The sections of a profile that it uses. */
    List<String> sections();

    /** Reads, computes, publishes and reports; returns the verdict in a sentence. */
    String run(Run run);

    /** Brings up to date whatever is derived from some of this job's ledgers, by key. */
    default void publish(Run run, Set<String> ledgers) {}
}
