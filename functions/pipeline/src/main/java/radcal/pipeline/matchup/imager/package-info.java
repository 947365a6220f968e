/** An imager against a reference: pairs, scenes and the correction. */
@NullMarked
package radcal.pipeline.matchup.imager;

import org.jspecify.annotations.NullMarked;
