/** Imager scenes as delivered, and GSICS corrections out. */
@NullMarked
package radcal.core.format.imager;

import org.jspecify.annotations.NullMarked;
