package radcal.pipeline.job;

/** A run passes through these in order, and each holds one run at a time. */
public enum Stage {
    OPENING,
    COMPUTING,
    FINISHING
}
