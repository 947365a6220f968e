/** The four jobs: each reads an upload, calls the science, publishes, and hands its outcome to a report. */
@NullMarked
package radcal.pipeline.job;

import org.jspecify.annotations.NullMarked;
