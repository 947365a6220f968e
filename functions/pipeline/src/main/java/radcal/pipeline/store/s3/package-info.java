/** The store as an S3 bucket: transfers, leases, and the queues and events that belong to a bucket. */
@NullMarked
package radcal.pipeline.store.s3;

import org.jspecify.annotations.NullMarked;
