package radcal.pipeline.job;

import radcal.core.Text;

/** Ends a run that lacks a prerequisite. It runs again when anything that it looked for changes. */
public final class Waiting extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Says what to upload; formatted as by {@link Text#of}. */
    public Waiting(String pattern, Object... arguments) {
        super(Text.of(pattern, arguments));
    }
}
