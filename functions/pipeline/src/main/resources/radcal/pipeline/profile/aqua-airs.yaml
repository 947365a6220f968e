# A grating sounder with one field of view. Its channels are not evenly spaced, so a background must give their wavenumbers.
title: Aqua AIRS
sounder:
  centre_fov: 1
  reference: metopc-iasi
  footprint_km: 13.5
