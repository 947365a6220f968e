/** From interferograms to spectra on an exact grid, and from one instrument's spectra to another's. */
@NullMarked
package radcal.core.spectrum;

import org.jspecify.annotations.NullMarked;
