/** The parts that pages are made of. */
@NullMarked
package radcal.pipeline.report;

import org.jspecify.annotations.NullMarked;
