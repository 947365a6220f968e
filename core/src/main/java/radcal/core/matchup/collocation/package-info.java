/** Imagers' scenes on any grid, and their collocation with each other and with a sounder's footprints. */
@NullMarked
package radcal.core.matchup.collocation;

import org.jspecify.annotations.NullMarked;
