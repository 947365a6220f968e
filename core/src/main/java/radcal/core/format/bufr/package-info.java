/** A small decoder of WMO's format BUFR, editions 3 and 4, that knows the descriptors of the infrared sounders' products. */
@NullMarked
package radcal.core.format.bufr;

import org.jspecify.annotations.NullMarked;
