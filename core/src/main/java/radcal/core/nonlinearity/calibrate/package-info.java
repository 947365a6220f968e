/** From linear spectra to radiance with its uncertainty. */
@NullMarked
package radcal.core.nonlinearity.calibrate;

import org.jspecify.annotations.NullMarked;
