/** The inner loops of O−B. */
@NullMarked
package radcal.core.internal.omb;

import org.jspecify.annotations.NullMarked;
