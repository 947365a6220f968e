package radcal.core.nonlinearity.model;

import radcal.core.spectrum.Spectrum;

/** One detector's record of one view, once it has been checked and transformed. */
public interface Transformed {
    /** The view's index in the granule. */
    int view();

    /** Seconds since 1970. */
    double time();

    /** Bits of {@code Quality}. */
    int flags();

    /** The noise of one sample, counts. */
    double noise();

    /** On the wide channels, counts. Nobody changes it. */
    Spectrum spectrum();
}
