/** A sounder against a simulated background. */
@NullMarked
package radcal.pipeline.matchup.sounder;

import org.jspecify.annotations.NullMarked;
