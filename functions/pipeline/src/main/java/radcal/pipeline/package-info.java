/** One path for every upload: claim, read, compute, publish, record. Waiting, rejecting and versioning exist here once. */
@NullMarked
package radcal.pipeline;

import org.jspecify.annotations.NullMarked;
