package radcal.pipeline.job;

import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Store;

/** What a job sees of one upload's run. */
public record Run(
        Inputs inputs,
        Coefficients coefficients,
        Ledgers ledgers,
        Alerts alerts,
        Outputs outputs,
        Publication publication) {
    public static Run of(Store store, Inputs inputs, Waiters waiters, Publication publication) {
        Outputs outputs = new Outputs(store, inputs.upload(), inputs.scratch());
        return new Run(
                inputs,
                new Coefficients(store, inputs, outputs, waiters, publication),
                new Ledgers(store, inputs.upload(), waiters, publication),
                new Alerts(store, inputs.upload(), outputs),
                outputs,
                publication);
    }

    /**
     * Publishes something once for this run's batch, in a run of its own and from the keys of all ledgers that the batch has changed. It
     * belongs in the {@linkplain Verdict#later rest} of a job.
     */
    public <T> T published(String name, BiFunction<Run, Set<String>, T> publish) {
        return publication.once(this, name, publish);
    }

    /** The same for a publication that has nothing to tell. */
    public void publish(String name, BiConsumer<Run, Set<String>> publish) {
        published(name, (all, ledgers) -> {
            publish.accept(all, ledgers);
            return name;
        });
    }

    public String instrument() {
        return inputs.upload().instrument();
    }

    public Profile profile() {
        return inputs.profile();
    }

    /** Adds a warning, formatted as by {@link Text#of}. */
    public void warn(Warning kind, String pattern, Object... arguments) {
        outputs.warn(kind.of(pattern, arguments));
    }

    /** Warns of what a reader had to assume. */
    public void assumed(String text) {
        outputs.warn(Warning.INPUT_ASSUMED.saying(text));
    }
}
