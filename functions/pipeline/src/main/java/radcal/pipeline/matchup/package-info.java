/** Sends each upload to the imagers' or the sounders' part. */
@NullMarked
package radcal.pipeline.matchup;

import org.jspecify.annotations.NullMarked;
