# What a section holds unless a profile says otherwise. "*" stands for every band or channel.
interferometer:
  laser_wavelength_um: null
  modulation_efficiency: null
  step_cm: 0.625
  focal_plane_rows: 16
  focal_plane_columns: 8
  blackbody_uncertainty_k: 0.05
  emissivity_uncertainty: 0.002
  plain_transform: false
  bands:
    "*": {nedn_limit: null, emissivity_cm: [1000], emissivity: [1]}
lab:
  response_above_k: 290
orbit:
  mode: iterative
  sigma: 1.0e-6
  window_s: 900
  largest_slip: 20
  imaginary_limit: 0.01
  dc_uncertainty: 0.02
  response_drift: 0.02
ebb:
  single_mirrors: []
  counts: [-1.0e+9, 1.0e+9]
  published_model: stepwise
  channels:
    "*": {water_emissivity: null, skin_k: null, budget_k: {}, published: {}}
imager:
  platform: ""
  per_micron: false
  largest_rstd: 0.05
  largest_zenith_deg: 60
  largest_seconds: 600
  largest_path_change: 0.03
  least_coverage: 0.99
  window_days: 14
  least_pairs: 30
  least_range_k: 10
  noise_k: 0.2
  utc_offset_h: 0
  bands:
    "*":
      number: 0
      gain: null
      bias: 0
      k1: null
      k2: null
      standard_scene_k: 286
      reference_band: ""
      view_angle: {}
      match: {slope: 1, offset: 0, uncertainty_k: 0}
      budget_k: {}
sounder:
  guard_channels: 1
  centre_fov: 5
  reference: ""
  key_channels_cm: [680, 900, 1400, 1600, 2200, 2500]
  window_days: 7
  model_channels: []
  screening:
    ocean_only: true
    latitude_deg: 60
    drop_fovs: []
    window_channels: [810, 830, 850, 870, 890]
    warmer_than_k: 290
    within_k: 5
    glint_from_cm: 2400
    glint_deg: 40
    day_deg: 80
    night_deg: 90
  alerts: {baseline_days: 14, least_days: 4, sigmas: 4, bias_k: 0.15, spread_share: 0.3, count_share: 0.5}
