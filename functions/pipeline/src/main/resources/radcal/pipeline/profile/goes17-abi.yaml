# Nominal bands. The standard scenes are those that GSICS uses for the nearest bands of SEVIRI.
title: GOES-17 ABI
imager:
  platform: G17
  references: [metopc-iasi, noaa20-cris]
  largest_seconds: 300
  bands:
    C07: {band_um: [3.8, 3.99], standard_scene_k: 284}
    C08: {band_um: [5.79, 6.59], standard_scene_k: 236}
    C09: {band_um: [6.72, 7.14], standard_scene_k: 244}
    C10: {band_um: [7.24, 7.43], standard_scene_k: 255}
    C11: {band_um: [8.23, 8.66], standard_scene_k: 284}
    C12: {band_um: [9.42, 9.8], standard_scene_k: 261}
    C13: {band_um: [10.18, 10.48], standard_scene_k: 286}
    C14: {band_um: [10.82, 11.6], standard_scene_k: 286}
    C15: {band_um: [11.83, 12.75], standard_scene_k: 285}
    C16: {band_um: [12.99, 13.56], standard_scene_k: 267}
