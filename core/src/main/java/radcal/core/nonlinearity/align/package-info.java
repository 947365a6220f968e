/** Brings views into step, by whole samples and by fractions of one. */
@NullMarked
package radcal.core.nonlinearity.align;

import org.jspecify.annotations.NullMarked;
