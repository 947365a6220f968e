/** What every part of the library shares: the input exception, its limits, and a parallel loop. */
@NullMarked
package radcal.core;

import org.jspecify.annotations.NullMarked;
