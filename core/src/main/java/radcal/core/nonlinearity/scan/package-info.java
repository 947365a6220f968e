/** From a view's counts to a checked complex spectrum. */
@NullMarked
package radcal.core.nonlinearity.scan;

import org.jspecify.annotations.NullMarked;
