/** From linear spectra to radiance with its uncertainty. */
@NullMarked
package radcal.core.internal.interferometer.calibrate;

import org.jspecify.annotations.NullMarked;
