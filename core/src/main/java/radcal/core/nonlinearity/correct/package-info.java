/** What a real instrument does to its spectra besides its non-linearity, and the inverse of that. */
@NullMarked
package radcal.core.nonlinearity.correct;

import org.jspecify.annotations.NullMarked;
