/** The kernels of the fast transforms, in single precision. */
@NullMarked
package radcal.core.spectrum.fft;

import org.jspecify.annotations.NullMarked;
