/** Interferogram uploads in, and calibrated spectra out. */
@NullMarked
package radcal.core.format.interferogram;

import org.jspecify.annotations.NullMarked;
