/** The values that pass from stage to stage, and what the stages have to tell the user. */
@NullMarked
package radcal.core.internal.interferometer.model;

import org.jspecify.annotations.NullMarked;
