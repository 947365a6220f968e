package radcal.pipeline.job;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** One function's work on one upload. It may end with {@link Waiting} or {@link InputException}. */
public interface Job {
    /** The function's name, as in {@code in/<function>/}. */
    String name();

    /** The sections of a profile that it uses. */
    List<String> sections();

    /** Reads, computes, contributes, publishes and reports. */
    Verdict run(Run run);

    /** Whether even a small upload's run does, so that a batch takes them one by one. */
    default boolean takesAllCores() {
        return false;
    }

    /** Brings up to date whatever is derived from some of this job's ledgers, by key. */
    void publish(Run run, Set<String> ledgers);

    /** Whether one of this job's ledgers, by key, is behind coefficients and not just a series. */
    default boolean feedsCoefficients(String ledger) {
        return Keys.LEDGER.isAbove(ledger);
    }

    /** Whether products made with one version of a kind stay good under another, both by name. */
    default boolean sameEffect(Catalogue catalogue, String kind, String used, String now) {
        return false;
    }

    /** Adds what an earlier release's runs did not contribute. {@code aside} does some work on an upload's file in a run that leaves no record. */
    default void upgrade(Store store, BiConsumer<Upload, Consumer<Run>> aside) {}

    /** The kinds of coefficients that this function publishes for an instrument. */
    List<KindRules<?>> kinds(Profile profile);
}
