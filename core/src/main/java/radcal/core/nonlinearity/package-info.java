/** An interferometer's non-linearity, after Guo, Liu, Wang and Hui, "A New Non-linearity Correction Method for Spectrum from GIIRS onboard Fengyun-4 Satellites and its Preliminary Assessments". Equation numbers are theirs.
 *
 * <p>The packages below are the stages from counts to radiance. Each uses only those before it: model, correct, scan, align, linearity, calibrate, and then the two drivers, campaign and flight. */
@NullMarked
package radcal.core.nonlinearity;

import org.jspecify.annotations.NullMarked;
