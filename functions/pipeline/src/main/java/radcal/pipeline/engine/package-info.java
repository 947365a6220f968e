/** Claims an upload, runs its job, waits, records and drains. It knows no function. */
@NullMarked
package radcal.pipeline.engine;

import org.jspecify.annotations.NullMarked;
