/** The TIFF container and its georeference. It knows no instrument. */
@NullMarked
package radcal.core.format.tiff;

import org.jspecify.annotations.NullMarked;
