package radcal.pipeline.job;

import radcal.core.Text;
import radcal.core.Warning;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.store.Store;

/** What a job sees of one upload's run. */
public record Run(Inputs inputs, Coefficients coefficients, Ledgers ledgers, Alerts alerts, Outputs outputs) {
    public static Run of(Store store, Inputs inputs, Waiters waiters) {
        Outputs outputs = new Outputs(store, inputs.upload(), inputs.scratch());
        return new Run(
                inputs,
                new Coefficients(store, inputs, outputs, waiters),
                new Ledgers(store, inputs.upload(), waiters),
                new Alerts(store, inputs.upload(), outputs),
                outputs);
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
