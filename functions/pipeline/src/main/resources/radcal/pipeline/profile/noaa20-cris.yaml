# The model's channels are those of the full spectral resolution.
title: NOAA-20 CrIS
sounder:
  guard_channels: 2
  reference: metopc-iasi
  footprint_km: 14
  model_channels: [[650, 1095, 0.625], [1210, 1750, 0.625], [2155, 2550, 0.625]]
