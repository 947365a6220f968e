/** Cross-calibration of imagers, after Zhu, Zhao, Zou, Chen and Hu (2024), "Cross Calibration of SDGSAT-1/TIS Thermal Infrared Bands With FY-4A/AGRI", and the GSICS correction. */
@NullMarked
package radcal.core.matchup;

import org.jspecify.annotations.NullMarked;
