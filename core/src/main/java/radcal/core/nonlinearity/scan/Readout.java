package radcal.core.nonlinearity.scan;

import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.fft.Kernels;
import radcal.core.spectrum.fft.Lanes;

/** What a front end works for: one detector, by index, in one sweep of a recording. */
record Readout(Recording recording, Settings settings, int detector, Sampling sampling) {
    /** How many records the recording has. */
    long records() {
        return (long) recording.granule().views().size() * recording.granule().detectors().length;
    }

    Kernels kernels() {
        return settings.plainTransform() ? Kernels.plain() : Lanes.forRecords(records());
    }
}
