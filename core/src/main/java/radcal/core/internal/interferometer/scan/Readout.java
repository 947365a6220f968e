package radcal.core.internal.interferometer.scan;

import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.Sampling;

/** What a front end works for: one detector, by index, in one sweep of a recording. */
record Readout(Recording recording, Settings settings, int detector, Sampling sampling) {}
