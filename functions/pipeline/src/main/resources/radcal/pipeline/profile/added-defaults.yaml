# Defaults of the keys that format 1 did not have. While such a key holds its default, it stays out of the settings'
# hash, so that an upgrade alone makes no product stale.
interferometer:
  free_running: false
  polarity: auto
  events: []
  bands:
    "*":
      cold_emissivity: null
      external_emissivity: null
      field_angle_deg: []
      field_radius_deg: []
      polarisation: {product: 0, axis_deg: null, uncertainty: 0.2}
orbit:
  hold_s: 180
  track_days: 7
  spectral_shift: false
  extras: []
ebb:
  mirrors: []
  columns: {}
  channels:
    # Format 1 took water as black. The defaults now differ, so only a profile that says so keeps its products fresh.
    "*": {response_column: 0, water_emissivity: 1, skin_k: 0}
  events: []
  drift_k: 0.5
  bias_limit_k: 1.0
imager:
  columns: {}
  bands:
    "*": {response_column: 0, variable: ""}
  events: []
  step_k: 0.2
  drift_k: 0.3
  season_k: 0.2
  bias_limit_k: 1.0
  reference_noise_share: null
  references: []
  day_error_k: 0.05
  reanalysis_days: 29
  gsics_centre: XX-radcal-local
  gsics_code: XXXX
sounder:
  events: []
  largest_shift_ppm: 10
  gross_k: 4
  unmodelled_cm: [[2250, 2390]]
  drift_k: 0.3
  season_k: 0.15
  bias_limit_k: 1.0
  platform: ""
  footprint_km: 12
  reference_only: false
  coarse_channels: []
  views_from: null
  budget_k: {background: 0.3}
  overpass:
    largest_km: 8
    largest_seconds: 600
    largest_path_change: 0.01
    budget_k: {reference: 0.1, line_shape: 0.02}
