# Nominal bands, with the constants of the MTL files of Collection 2.
title: Landsat 8 TIRS
imager:
  platform: LANDSAT8
  per_micron: true
  references: [goes19-abi, goes18-abi, goes16-abi]
  window_days: 90
  bands:
    B10: {band_um: [10.6, 11.19], k1: 774.8853, k2: 1321.0789}
    B11: {band_um: [11.5, 12.51], k1: 480.8883, k2: 1201.1442, standard_scene_k: 285}
