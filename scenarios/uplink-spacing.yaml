name: uplink-spacing
description: Does staggering make room for 24 uplink users in one resource block, where there were 12?
link: pucch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 200 }
pucch:
  mapping: { method: aligned }
  users: all
# Spacing 4 gives 12 users, 3 gives 16 and 2 gives 24.
sweep: { key: pucch.mapping.spacing, values: [4, 3, 2] }
snrDb: { from: -12, to: 2, step: 1 }
stop: { errors: 2000, maxTrials: 12000 }
compare: { baseline: aligned, targets: [0.01] }
variants:
  aligned: {}
  staggered: { pucch: { mapping: { method: staggered } } }
  # The same two, with different pilot covers on neighbouring shifts.
  aligned-apart: { pucch: { mapping: { pilotRows: apart } } }
  staggered-apart: { pucch: { mapping: { method: staggered, pilotRows: apart } } }
