/** Records as JSON documents, which concurrent runs change by compare-and-swap. */
@NullMarked
package radcal.pipeline.document;

import org.jspecify.annotations.NullMarked;
