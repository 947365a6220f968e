# Nominal bands round the centres that the NWP SAF gives for the measured responses. The standard scenes are those that GSICS uses for SEVIRI's nearest bands.
title: FY-4B AGRI
imager:
  platform: FY4B
  references: [metopc-iasi, fy3e-hiras]
  largest_seconds: 300
  bands:
    ch08: {band_um: [3.5, 4.0], standard_scene_k: 284}
    ch09: {band_um: [5.8, 6.7], standard_scene_k: 236}
    ch10: {band_um: [6.75, 7.15], standard_scene_k: 255}
    ch11: {band_um: [7.24, 7.6], standard_scene_k: 255}
    ch12: {band_um: [8.3, 8.8], standard_scene_k: 284}
    ch13: {band_um: [10.3, 11.3], standard_scene_k: 286}
    ch14: {band_um: [11.5, 12.5], standard_scene_k: 285}
    ch15: {band_um: [12.92, 13.52], standard_scene_k: 267}
