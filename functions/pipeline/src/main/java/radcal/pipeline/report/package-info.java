/** Self-contained HTML: each run's report, and the dashboard's pages. */
@NullMarked
package radcal.pipeline.report;

import org.jspecify.annotations.NullMarked;
