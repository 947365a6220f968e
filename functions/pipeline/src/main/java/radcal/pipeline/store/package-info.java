/** The store, as a folder or an S3 bucket, and the queues that belong to a bucket. */
@NullMarked
package radcal.pipeline.store;

import org.jspecify.annotations.NullMarked;
