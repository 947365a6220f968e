# Defaults of the keys that format 1 did not have. While such a key holds its default, it stays out of the settings'
# hash, so that an upgrade alone makes no product stale.
interferometer:
  free_running: false
  polarity: auto
