# CrIS is distributed at its full spectral resolution, and at the normal one, which is coarser in two bands.
title: Suomi NPP CrIS
sounder:
  guard_channels: 2
  reference: metopc-iasi
  footprint_km: 14
  model_channels: [[650, 1095, 0.625], [1210, 1750, 0.625], [2155, 2550, 0.625]]
  coarse_channels: [[650, 1095, 0.625], [1210, 1750, 1.25], [2155, 2550, 2.5]]
