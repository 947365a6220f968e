# Guo et al., Table 1. The laser and the emissivities are FY-4B's, the only ones that they give.
title: FY-4A GIIRS
interferometer:
  laser_wavelength_um: 0.85236
  focal_plane_rows: 32
  focal_plane_columns: 4
  bands:
    lw: {wide_cm: [640, 1170], valid_cm: [700, 1130], nedn_limit: 1.1, emissivity_cm: [680, 964], emissivity: [0.98, 0.99]}
    mw: {wide_cm: [1600, 2300], valid_cm: [1650, 2250], nedn_limit: 0.14, emissivity_cm: [1650, 1716, 2250], emissivity: [0.97, 0.96, 0.955]}
sounder:
  centre_fov: 48
  reference: metopc-iasi
  key_channels_cm: [710, 900, 1040, 1700, 2000, 2200]
  model_channels: [[700, 1130, 0.625], [1650, 2250, 0.625]]
