/** Sounder granules, their backgrounds and ERA5 in; observed spectra and profiles out. */
@NullMarked
package radcal.core.format.sounder;

import org.jspecify.annotations.NullMarked;
