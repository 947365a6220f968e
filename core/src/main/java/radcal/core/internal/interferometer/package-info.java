/** The chain from an interferometer's counts to radiance. Each package uses only those after it in this list: flight and campaign, correct, calibrate, linearity, align, scan, model. */
@NullMarked
package radcal.core.internal.interferometer;

import org.jspecify.annotations.NullMarked;
