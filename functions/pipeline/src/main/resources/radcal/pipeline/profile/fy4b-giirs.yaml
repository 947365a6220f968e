# Guo et al., Table 1 and section 3.2.1.
title: FY-4B GIIRS
interferometer:
  laser_wavelength_um: 0.85236
  bands:
    lw: {wide_cm: [640, 1170], valid_cm: [680, 1130], nedn_limit: 0.5, emissivity_cm: [680, 964], emissivity: [0.98, 0.99]}
    mw: {wide_cm: [1600, 2300], valid_cm: [1650, 2250], nedn_limit: 0.1, emissivity_cm: [1650, 1716, 2250], emissivity: [0.97, 0.96, 0.955]}
sounder:
  centre_fov: 56
  reference: metopc-iasi
  key_channels_cm: [700, 900, 1040, 1700, 2000, 2200]
  model_channels: [[680, 1130, 0.625], [1650, 2250, 0.625]]
