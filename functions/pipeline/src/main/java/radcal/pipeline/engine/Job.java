package radcal.pipeline.engine;

import java.util.Set;

/** One function's work on one upload. It may end with {@link Waiting} or {@link InputException}. */
public interface Job {
    /** Reads, computes and publishes; returns the verdict in a sentence. */
    String run(Run run);

    /** Brings up to date whatever is derived from some of this job's ledgers, by key. */
    default void publish(Run run, Set<String> ledgers) {}
}
