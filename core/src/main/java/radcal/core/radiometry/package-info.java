/** Planck's law, band radiance and emissivity. Radiance is in mW/(m² sr cm⁻¹), wavenumber in cm⁻¹, temperature in K. */
@NullMarked
package radcal.core.radiometry;

import org.jspecify.annotations.NullMarked;
