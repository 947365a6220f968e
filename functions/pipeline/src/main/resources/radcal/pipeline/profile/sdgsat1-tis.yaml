# Zhu et al. (2024), Tables II and III and section III-C. They hold for FY-4A AGRI as the reference.
title: SDGSAT-1 TIS
imager:
  per_micron: true
  references: [fy4a-agri]
  window_days: 90
  bands:
    B2:
      band_um: [10.3, 11.3]
      number: 2
      gain: 0.003946
      bias: 0.124622
      k1: 838.7063
      k2: 1342.7187
      reference_band: ch12
      view_angle:
        winter: {a: 0.08622, b: -0.10503, c: -16.16793}
        summer: {a: 0.2301, b: -0.20772, c: -18.23054}
      match: {slope: 1.0202968, offset: -0.1485301, uncertainty_k: 0.29}
      budget_k: {background: 0.2, resampling: 0.08}
    B3:
      band_um: [11.5, 12.5]
      number: 3
      gain: 0.005329
      bias: 0.222530
      k1: 543.0580
      k2: 1232.0214
      standard_scene_k: 285
      reference_band: ch13
      view_angle:
        winter: {a: 0.15910, b: -0.16232, c: -17.16599}
        summer: {a: 0.36204, b: -0.3056, c: -19.83892}
      match: {slope: 1.1142946, offset: -0.6917651, uncertainty_k: 0.38}
      budget_k: {background: 0.2, resampling: 0.09}
