/** An interferometer's non-linearity, after Guo, Liu, Wang and Hui, "A New Non-linearity Correction Method for Spectrum from GIIRS onboard Fengyun-4 Satellites and its Preliminary Assessments". Equation numbers are theirs. */
@NullMarked
package radcal.core.nonlinearity;

import org.jspecify.annotations.NullMarked;
