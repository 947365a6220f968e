# Tong et al. (2009): Eq. 3 to 5, the RMS of the rows of Table 1, and the terms of section 5.
title: FY-2C VISSR
ebb:
  mirrors: [primary, secondary, refraction, calibration]
  single_mirrors: [secondary, calibration]
  channels:
    ir1:
      band_um: [10.3, 11.3]
      water_emissivity: 1
      skin_k: 0
      budget_k: {buoy: 0.3, skin_temperature: 0.4355, atmosphere: 0.646}
      published:
        stepwise:
          intercept: 26.0983
          slopes: {primary: 1.628, secondary: -0.8898, refraction: -1.425, calibration: 0.6041}
          scatter_k: 1.469
        secondary: {intercept: 909.4482, slopes: {secondary: -3.1958}, scatter_k: 1.318}
        calibration: {intercept: -263.2648, slopes: {calibration: 0.9351}, scatter_k: 1.606}
    ir2:
      band_um: [11.5, 12.5]
      water_emissivity: 1
      skin_k: 0
      budget_k: {buoy: 0.3, skin_temperature: 0.4355, atmosphere: 0.978}
      published:
        stepwise:
          intercept: -109.0907
          slopes: {primary: 3.235, secondary: -0.8935, refraction: -2.373, calibration: 0.4449}
          scatter_k: 1.989
        secondary: {intercept: 944.1769, slopes: {secondary: -3.3054}, scatter_k: 1.870}
        calibration: {intercept: -270.9571, slopes: {calibration: 0.9751}, scatter_k: 2.161}
