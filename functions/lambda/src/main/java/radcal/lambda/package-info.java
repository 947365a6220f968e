/** The four functions on AWS Lambda, each taking batches of its queue's messages. */
@NullMarked
package radcal.lambda;

import org.jspecify.annotations.NullMarked;
