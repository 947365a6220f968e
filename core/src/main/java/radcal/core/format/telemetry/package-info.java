/** An imager's telemetry, and the buoys of a calibration site. */
@NullMarked
package radcal.core.format.telemetry;

import org.jspecify.annotations.NullMarked;
