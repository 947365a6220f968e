/** The driver of orbit: section 2.3 of Guo et al. */
@NullMarked
package radcal.core.nonlinearity.flight;

import org.jspecify.annotations.NullMarked;
