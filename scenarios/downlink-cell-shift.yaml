name: downlink-cell-shift
description: Does shifting the ACK bands by the cell id help against a partly loaded neighbour?
link: phich
carrier: { resourceBlocks: 15 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
phich:
  mapping: { method: localized, channels: 8 }
  users: 2
interferers: [{ cellId: 1, powerDb: -6, load: 0.25 }]
# The neighbour uses any of its channels, or the lowest ones as this cell does.
sweep: { key: interferers.0.fill, values: [random, lowest] }
snrDb: { from: -8, to: 4, step: 1 }
stop: { errors: 2000, maxTrials: 50000 }
compare: { baseline: unshifted, metric: ber, targets: [0.01] }
variants:
  unshifted: {}
  shifted: { phich: { mapping: { cellShift: true } } }
