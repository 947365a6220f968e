/** The driver of lab: sections 2.2 and 3.2 of Guo et al. */
@NullMarked
package radcal.core.nonlinearity.campaign;

import org.jspecify.annotations.NullMarked;
