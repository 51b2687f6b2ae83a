name: small-allocation
description: Does staggering the channels add diversity when a user has only two of them?
link: pdsch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 70 }
pdsch:
  mcs: 5
  allocation: { start: 0, count: 2 }
snrDb: { from: -3, to: 5, step: 1 }
stop: { errors: 1000, maxTrials: 20000 }
compare: { baseline: spread, targets: [0.1, 0.01] }
variants:
  localized: { pdsch: { mapping: { method: localized } } }
  spread: { pdsch: { mapping: { method: spread } } }
  staggered: { pdsch: { mapping: { method: staggered } } }
  four-divisions: { pdsch: { mapping: { method: adjacent, divisions: 4 } } }
