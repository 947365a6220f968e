/** The scans of a laboratory or field spectrometer, and what one of them alone tells of its detector's non-linearity. */
@NullMarked
package radcal.core.nonlinearity.spectrometer;

import org.jspecify.annotations.NullMarked;
