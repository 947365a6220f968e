/** An imager's onboard blackbody as its equivalent blackbody, after Tong et al. (2009), "Onboard Real-Time Absolute Radiometric Calibration for Thermal Infrared Channels of Chinese Geostationary Meteorological Satellites". */
@NullMarked
package radcal.core.blackbody;

import org.jspecify.annotations.NullMarked;
