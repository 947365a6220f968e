/** An imager's telemetry in, its equivalent blackbody and gain out. */
@NullMarked
package radcal.pipeline.ebb;

import org.jspecify.annotations.NullMarked;
