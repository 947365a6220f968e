# Nominal bands, with the constants of the MTL files of Collection 2.
title: Landsat 9 TIRS
imager:
  platform: LANDSAT9
  per_micron: true
  references: [goes19-abi, goes18-abi, goes16-abi]
  window_days: 90
  bands:
    B10: {band_um: [10.6, 11.19], k1: 799.0284, k2: 1329.2405}
    B11: {band_um: [11.5, 12.51], k1: 475.6581, k2: 1198.3494, standard_scene_k: 285}
