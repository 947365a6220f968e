/** Two sounders over one place at nearly one time: their simultaneous overpasses. */
@NullMarked
package radcal.core.matchup.overpass;

import org.jspecify.annotations.NullMarked;
