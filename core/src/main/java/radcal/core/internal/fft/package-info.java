/** The kernels of the fast transforms, in single precision. */
@NullMarked
package radcal.core.internal.fft;

import org.jspecify.annotations.NullMarked;
