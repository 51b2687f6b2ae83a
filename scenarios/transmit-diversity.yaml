name: transmit-diversity
description: How much of the distributed mapping's gain is left once there is transmit diversity?
link: pdsch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70, domain: frequency }
pdsch:
  mcs: 5
  allocation: { start: 0, count: 4 }
sweep: { key: antennas.tx, values: [1, 2, 4] }
snrDb: { from: -3, to: 7, step: 1 }
stop: { errors: 500, maxTrials: 25000 }
compare: { baseline: localized, targets: [0.1, 0.01] }
variants:
  localized: {}
  spread: { pdsch: { mapping: { method: spread } } }
