/** One way of watching any series for hard limits, steps, slow drift and gaps. Times are in days since 1970, and may have a fraction. */
@NullMarked
package radcal.core.monitoring;

import org.jspecify.annotations.NullMarked;
