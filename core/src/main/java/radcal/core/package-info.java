/** What every part of the library shares: the input exception, limits, warnings, times and a parallel loop. */
@NullMarked
package radcal.core;

import org.jspecify.annotations.NullMarked;
