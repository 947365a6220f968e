/** Parts of radcal that are no API: anything below this package may change in any release. */
@NullMarked
package radcal.core.internal;

import org.jspecify.annotations.NullMarked;
