/** A sounder's observation minus background, after Zhang et al. (2022), "Evaluation of FY-3E/HIRAS-II Radiometric Calibration Accuracy Based on OMB Analysis". */
@NullMarked
package radcal.core.omb;

import org.jspecify.annotations.NullMarked;
