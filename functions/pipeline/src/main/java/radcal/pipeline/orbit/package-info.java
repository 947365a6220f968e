/** Interferograms in, calibrated spectra out. */
@NullMarked
package radcal.pipeline.orbit;

import org.jspecify.annotations.NullMarked;
