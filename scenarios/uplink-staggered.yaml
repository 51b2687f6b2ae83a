name: uplink-staggered
description: Do staggered shifts keep twelve uplink users apart at speed, where aligned ones do not?
link: pucch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: EVA }
pucch:
  mapping: { method: aligned, spacing: 4 }
  users: all
sweep: { key: channel.dopplerHz, values: [5, 200, 300, 400] }
snrDb: { from: -12, to: 2, step: 1 }
stop: { errors: 2000, maxTrials: 16000 }
compare: { baseline: aligned, targets: [0.01] }
variants:
  aligned: {}
  staggered: { pucch: { mapping: { method: staggered } } }
