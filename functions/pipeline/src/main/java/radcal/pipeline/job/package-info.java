/** What a job sees of a run: its inputs, coefficients, ledgers, alerts and outputs. */
@NullMarked
package radcal.pipeline.job;

import org.jspecify.annotations.NullMarked;
