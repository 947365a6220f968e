/** Least squares, robust screening and moments, shared by the four functions. */
@NullMarked
package radcal.core.statistics;

import org.jspecify.annotations.NullMarked;
