/** An instrument's series over many uploads: where each is kept, and what it holds. */
@NullMarked
package radcal.pipeline.series;

import org.jspecify.annotations.NullMarked;
