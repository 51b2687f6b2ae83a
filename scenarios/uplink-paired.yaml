name: uplink-paired
description: With 24 uplink users at speed, which Walsh rows should share a shift?
link: pucch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: EVA }
pucch:
  mapping: { method: staggered, spacing: 2 }
  users: all
sweep: { key: channel.dopplerHz, values: [5, 200, 300, 400] }
snrDb: { from: -12, to: 2, step: 1 }
stop: { errors: 2000, maxTrials: 7000 }
compare: { baseline: staggered, targets: [0.01] }
variants:
  staggered: {}
  paired: { pucch: { mapping: { method: paired } } }
  mirrored: { pucch: { mapping: { method: mirrored } } }
