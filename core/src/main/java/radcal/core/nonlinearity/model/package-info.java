/** The values that pass from stage to stage, and what the stages have to tell the user. */
@NullMarked
package radcal.core.nonlinearity.model;

import org.jspecify.annotations.NullMarked;
