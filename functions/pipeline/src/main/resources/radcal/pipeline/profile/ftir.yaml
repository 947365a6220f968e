# Stands for any laboratory or field spectrometer. The band and the step are found from the data.
title: A Fourier-transform spectrometer
interferometer:
  focal_plane_rows: 1
  focal_plane_columns: 2
  step_cm: null
  modulation_efficiency: 1
  free_running: true
  bands: {}
orbit:
  largest_slip: 40
  dc_uncertainty: 0.15
