/** Finds each view's DC level, and the polynomial that makes its counts linear. */
@NullMarked
package radcal.core.nonlinearity.linearity;

import org.jspecify.annotations.NullMarked;
