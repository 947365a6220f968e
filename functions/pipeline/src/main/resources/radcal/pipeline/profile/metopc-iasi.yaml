title: Metop-C IASI
sounder:
  centre_fov: 1
  model_channels: [[645, 2760, 0.25]]
