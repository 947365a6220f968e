/** What an imager's correction needs beyond its line: an uncertainty that holds, and the part of the bias that follows the local time. */
@NullMarked
package radcal.core.internal.intercalibration;

import org.jspecify.annotations.NullMarked;
