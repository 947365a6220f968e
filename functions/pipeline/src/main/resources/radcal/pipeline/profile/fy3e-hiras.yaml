# Zhang et al. (2022), Table 1 and section 3.
title: FY-3E HIRAS-II
sounder:
  guard_channels: 2
  reference: metopc-iasi
  model_channels: [[650, 2550, 0.625]]
  screening:
    drop_fovs: [1]
