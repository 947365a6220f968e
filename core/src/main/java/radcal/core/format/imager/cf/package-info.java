/** Scenes in netCDF files that follow the CF conventions, in and out. The ABI products are among them. */
@NullMarked
package radcal.core.format.imager.cf;

import org.jspecify.annotations.NullMarked;
