/** Read-only pages on a whole store. */
@NullMarked
package radcal.pipeline.dashboard;

import org.jspecify.annotations.NullMarked;
