name: uplink-balanced
description: Does it help to put a busy and a rare uplink resource on each shift?
link: pucch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 400 }
pucch:
  mapping: { method: staggered, spacing: 2 }
  users: all
# Half of the resources are in use on average: any of them, or mostly the low ones.
sweep: { key: pucch.activity, values: [0.5, { first: 1, last: 0 }] }
snrDb: { from: -12, to: -3, step: 1 }
stop: { errors: 6000, maxTrials: 40000 }
compare: { baseline: staggered, targets: [0.01] }
variants:
  # Both have the same rows on each shift. They differ only in how the resources are numbered.
  staggered: {}
  balanced: { pucch: { mapping: { method: balanced } } }
